# Debian ships a find module for GeographicLib in place of a package configuration.
list(APPEND CMAKE_MODULE_PATH /usr/share/cmake/geographiclib)
find_package(GeographicLib REQUIRED)

radartrack_library(geometry PRIVATE ${GeographicLib_LIBRARIES})
