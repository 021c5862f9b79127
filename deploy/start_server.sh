#!/usr/bin/env bash
# For scripts to source. It gives them a folder, $scratch, and a way to start a server. On exit the
# script's background jobs are stopped and the folder is removed.

scratch=$(mktemp -d)

clean_up() {
  local job
  for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

# start_server COMMAND...: runs a server on loopback, on ports that the system chooses, and waits
# until it is ready. Sets $server_id, $grpc_address and $http_address.
start_server() {
  : >"$scratch/server.log"
  "$@" --listen 127.0.0.1:0 --http 127.0.0.1:0 >>"$scratch/server.log" 2>&1 &
  server_id=$!
  local deadline=$((SECONDS + 120))
  until grpc_address=$(logged_address gRPC) && http_address=$(logged_address HTTP); do
    if ((SECONDS > deadline)) || ! kill -0 "$server_id" 2>/dev/null; then
      echo "the server did not start:" >&2 && cat "$scratch/server.log" >&2 && exit 1
    fi
    sleep 0.1
  done
  export grpc_address http_address
}

logged_address() { grep -m1 -oP "$1 listening on \K[0-9.:]+" "$scratch/server.log"; }
