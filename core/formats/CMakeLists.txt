find_package(Boost REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET GLOBAL libpcap)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)

radartrack_library(formats
  SUBFOLDERS asterix asterix/encoding asterix/timing bridge bytes columns framing plots scene scope
             text tracks
  PUBLIC radartrack_tracking
  PRIVATE radartrack_geometry Boost::headers FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json
          PkgConfig::pcap PkgConfig::zstd tomlplusplus::tomlplusplus ZLIB::ZLIB)
