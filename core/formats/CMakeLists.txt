radartrack_library(formats SUBFOLDERS asterix framing text
  PUBLIC radartrack_tracking
  PRIVATE fmt::fmt)

find_package(PkgConfig REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET GLOBAL libpcap)
target_link_libraries(radartrack_formats PRIVATE PkgConfig::pcap)
