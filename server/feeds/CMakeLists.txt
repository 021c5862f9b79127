find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

radartrack_library(feeds
  PUBLIC radartrack_access radartrack_metrics radartrack_scenes
  PRIVATE radartrack_formats radartrack_logging Boost::headers Threads::Threads fmt::fmt)
