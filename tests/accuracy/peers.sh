#!/usr/bin/env bash
# Runs Python with the packages of peers.txt, which it installs first if need be.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
peers=${RADARTRACK_BUILD:-$here/../../build}/peers

if ! cmp -s "$here/peers.txt" "$peers/peers.txt"; then
  echo "installing the peers into $peers" >&2
  python3 -m venv --clear "$peers"
  "$peers/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$here/peers.txt"
  cp "$here/peers.txt" "$peers"
fi
PYTHONPATH=$here OPENBLAS_NUM_THREADS=1 exec "$peers/bin/python" "$@"
