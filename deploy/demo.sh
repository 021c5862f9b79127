#!/usr/bin/env bash
# demo.sh PROGRAM_FOLDER [LOG [REPLAY FLAGS]]: what `./run demo` does once the programs are built.
set -euo pipefail
# shellcheck source=deploy/start_server.sh
source "$(dirname "${BASH_SOURCE[0]}")/start_server.sh"
radartrack=$1/radartrack

# The demo's server is its own, whatever the environment says of another.
unset "${!RADARTRACK_@}"
start_server "$1/radartrack-server"
shift

if (($# == 0)); then
  duration_s=300
  if [[ -t 1 ]]; then duration_s=3600; fi
  "$radartrack" simulate terminal --duration "$duration_s" --folder "$scratch/traffic" 2>/dev/null
  set -- "$scratch/traffic/plots.csv" --config "$scratch/traffic/scene.toml"
fi
if [[ " $* " != *" --speed"* ]]; then set -- "$@" --speed 10; fi

echo "The scope is at http://$http_address/ and gRPC at $grpc_address. Ctrl-C ends the demo."
"$radartrack" watch --server "$grpc_address" &
watch_id=$!
"$radartrack" replay "$@" --server "$grpc_address" <&0 2>"$scratch/replay.log" &
status=0
wait $! || status=$?
kill "$watch_id" 2>/dev/null || true
wait "$watch_id" || true
cat "$scratch/replay.log" >&2

if ((status == 0)) && [[ -t 1 ]]; then
  echo "The log has ended. http://$http_address/ shows its last picture until Ctrl-C."
  wait "$server_id"
fi
exit "$status"
