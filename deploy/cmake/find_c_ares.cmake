# gRPC needs c-ares. Debian's has no CMake package, and gRPC's own search says "Could NOT find"
# before it does find it. That search is skipped if c-ares has been found already.
if(TARGET c-ares::cares)
  return()
endif()
find_package(c-ares CONFIG QUIET)
find_package(PkgConfig QUIET)
if(NOT c-ares_FOUND AND PKG_CONFIG_FOUND)
  pkg_check_modules(libcares QUIET IMPORTED_TARGET libcares)
  if(libcares_FOUND)
    add_library(c-ares::cares ALIAS PkgConfig::libcares)
    set(c-ares_FOUND TRUE)
  endif()
endif()
