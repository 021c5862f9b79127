find_package(Threads REQUIRED)

radartrack_library(client SUBFOLDERS internal
  PUBLIC radartrack_tracking
  PRIVATE radartrack_grpc radartrack_proto Threads::Threads)
add_library(radartrack::client ALIAS radartrack_client)
