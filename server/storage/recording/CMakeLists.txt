find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)

radartrack_library(recording
  PUBLIC radartrack_checkpoint_message radartrack_formats
  PRIVATE radartrack_proto fmt::fmt SQLite::SQLite3 ZLIB::ZLIB)
