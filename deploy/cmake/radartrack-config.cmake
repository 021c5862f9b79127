# find_package(radartrack) gives radartrack::core and, where gRPC is found, radartrack::client.
# With `COMPONENTS core` it does not look for gRPC, and with `COMPONENTS client` it insists on it.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/radartrack-core.cmake)

if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/radartrack-client.cmake
   AND NOT radartrack_FIND_COMPONENTS STREQUAL "core")
  find_dependency(Threads)
  find_package(Protobuf QUIET)
  find_package(gRPC CONFIG QUIET)
  if(Protobuf_FOUND AND gRPC_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/radartrack-client.cmake)
  endif()
endif()

foreach(radartrack_part IN LISTS radartrack_FIND_COMPONENTS)
  if(TARGET radartrack::${radartrack_part})
    set(radartrack_${radartrack_part}_FOUND TRUE)
  elseif(radartrack_FIND_REQUIRED_${radartrack_part})
    set(radartrack_FOUND FALSE)
    set(radartrack_NOT_FOUND_MESSAGE
        "There is no '${radartrack_part}'. The components are core, and client, which needs gRPC.")
  endif()
endforeach()
