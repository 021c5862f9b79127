find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

radartrack_library(rpc
  PUBLIC radartrack_access radartrack_scenes
  PRIVATE radartrack_formats radartrack_grpc radartrack_logging fmt::fmt gRPC::grpc++_reflection)
