find_package(absl CONFIG REQUIRED)
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

radartrack_library(scenes SUBFOLDERS history input memory publishing ticks
  PUBLIC radartrack_proto radartrack_storage absl::flat_hash_map
  radartrack_logging
  PRIVATE Boost::headers fmt::fmt PkgConfig::zstd Threads::Threads ZLIB::ZLIB)
