#!/usr/bin/env bash
# Generates the package radartrack/v1 from the .proto files.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
GOBIN=$PWD/bin go install google.golang.org/protobuf/cmd/protoc-gen-go \
  google.golang.org/grpc/cmd/protoc-gen-go-grpc
PATH=$PWD/bin:$PATH protoc -I ../../proto --go_out=module=radartrack:. \
  --go-grpc_out=module=radartrack:. ../../proto/radartrack/v1/*.proto
