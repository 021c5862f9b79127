# gRPC needs c-ares. Debian's has no CMake package, and gRPC's own search says "Could NOT find"
# before it does find it. That search is skipped if c-ares has been found already.
if(c-ares_FOUND)
  return()
endif()
find_package(c-ares CONFIG QUIET)
find_package(PkgConfig QUIET)
if(NOT TARGET c-ares::cares AND PKG_CONFIG_FOUND)
  pkg_check_modules(c-ares QUIET IMPORTED_TARGET libcares)
  if(c-ares_FOUND)
    add_library(c-ares::cares ALIAS PkgConfig::c-ares)
  endif()
endif()
