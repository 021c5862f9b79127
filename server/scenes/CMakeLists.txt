find_package(absl CONFIG REQUIRED)
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

radartrack_library(scenes SUBFOLDERS input memory publishing ticks
  PUBLIC radartrack_proto radartrack_storage absl::flat_hash_map
  PRIVATE radartrack_logging Boost::headers fmt::fmt Threads::Threads)
