find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(rdkafka REQUIRED IMPORTED_TARGET GLOBAL rdkafka)

radartrack_library(cluster_log
  PUBLIC radartrack_cluster_message radartrack_recording PkgConfig::rdkafka Threads::Threads
  PRIVATE fmt::fmt)
