#!/usr/bin/env bash
# build_examples.sh install|fetch BUILD_FOLDER: builds the C++ examples outside the checkout, against
# an installation or through FetchContent. It does so first without gRPC, and runs what it builds.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=deploy/start_server.sh
source "$root/deploy/start_server.sh"
way=$1 build=$2
cd "$scratch"
cp -r "$root/clients/cpp/examples" examples

build_examples() {
  cmake -S examples -B build --log-level=WARNING --no-warn-unused-cli "$@"
  cmake --build build
}

if [[ $way == install ]]; then
  cmake --install "$build" --prefix installed >/dev/null
  mv installed moved
  # The headers must be whole, and must name no other library's.
  find moved/include -name '*.h' -printf '#include "%P"\n' | c++ -std=c++20 -Imoved/include -xc++ \
    -fsyntax-only -MD -MF included -
  if grep -E 'internal/[a-z_]*\.h|grpc|protobuf|boost|fmt/|GeographicLib|cereal' included; then exit 1; fi
  flags=("-DCMAKE_PREFIX_PATH=$scratch/moved")
else
  git init --quiet --initial-branch main repository
  cp -r "$root"/{CMakeLists.txt,clients,core,deploy,proto,server} repository
  git -C repository add .
  git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgSign=false \
    commit --quiet --message copy
  flags=("-DRADARTRACK_GIT_URL=file://$scratch/repository")
fi

if command -v ccache >/dev/null; then
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$scratch
fi
build_examples "${flags[@]}" -DRADARTRACK_BUILD_CLIENT=OFF \
  -DCMAKE_DISABLE_FIND_PACKAGE_{gRPC,Protobuf}=ON
build/embed | tail -1 | grep -E '^track 1 is at x = (1899|1900)'

build_examples -DRADARTRACK_BUILD_CLIENT=ON -DCMAKE_DISABLE_FIND_PACKAGE_{gRPC,Protobuf}=OFF
start_server "$build/bin/radartrack-server"
build/connect "$grpc_address" | grep -E '^track 1 is at x = (1899|1900)'
