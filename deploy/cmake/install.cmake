# Two components are installed: `programs`, which the Debian package and the image hold, and
# `development`: the libraries, their public headers and the files for find_package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/radartrack)

# Exports the libraries `radartrack_<TARGETS>` as the part `name`, with the HEADERS that match.
function(radartrack_export name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "TARGETS;HEADERS")
  foreach(target ${arg_TARGETS})
    set_target_properties(radartrack_${target} PROPERTIES EXPORT_NAME ${target})
    install(TARGETS radartrack_${target} EXPORT radartrack-${name} COMPONENT development
      INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  install(EXPORT radartrack-${name} NAMESPACE radartrack:: COMPONENT development
    DESTINATION ${package_folder})
  file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${arg_HEADERS})
  foreach(header ${headers})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} COMPONENT development
      DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/radartrack/${folder})
  endforeach()
endfunction()

radartrack_export(core TARGETS core tracking association geometry filters
  HEADERS core/filters/*.h core/tracking/*.h core/geometry/coordinates.h)
if(RADARTRACK_BUILD_CLIENT)
  radartrack_export(client TARGETS client proto grpc messages HEADERS clients/cpp/*.h)
  install(DIRECTORY proto/radartrack/v1 COMPONENT development
    DESTINATION ${CMAKE_INSTALL_DATADIR}/radartrack/proto/radartrack)
endif()

write_basic_package_version_file(radartrack-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES deploy/cmake/radartrack-config.cmake
              ${PROJECT_BINARY_DIR}/radartrack-config-version.cmake
  COMPONENT development DESTINATION ${package_folder})

if(NOT RADARTRACK_BUILD_PROGRAMS)
  return()
endif()
install(TARGETS radartrack radartrack-server COMPONENT programs)
# The unit names /usr/bin, so only the package, which is sure to install there, has it.
install(FILES deploy/systemd/radartrack.service DESTINATION lib/systemd/system
  COMPONENT service EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_COMPONENTS_ALL programs service)
set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PACKAGE_CONTACT "The radartrack project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "Turns radar plots into tracks, as a gRPC service or offline.")
set(CPACK_STRIP_FILES ON)
include(CPack)
