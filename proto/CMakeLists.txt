find_package(Boost REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

# Generated headers are included as "radartrack/v1/<name>.pb.h".
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB schemas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} radartrack/v1/*.proto)
list(TRANSFORM schemas REPLACE "(.*)\\.proto" "${generated}/\\1.pb.cc" OUTPUT_VARIABLE messages)
list(TRANSFORM messages REPLACE "cc$" "h" OUTPUT_VARIABLE headers)
add_custom_command(OUTPUT ${messages} ${headers} DEPENDS ${schemas}
  COMMAND protobuf::protoc -I . --cpp_out=${generated} ${schemas}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

set(service ${generated}/radartrack/v1/tracker_service.grpc.pb)
add_custom_command(OUTPUT ${service}.cc ${service}.h DEPENDS ${schemas}
  COMMAND protobuf::protoc -I . --grpc_out=${generated} radartrack/v1/tracker_service.proto
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

# Makes the static library `radartrack_<name>` from generated code.
function(radartrack_generated name)
  add_library(radartrack_${name} STATIC ${ARGN})
  target_include_directories(radartrack_${name} SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
  target_link_libraries(radartrack_${name} PUBLIC protobuf::libprotobuf)
  target_compile_options(radartrack_${name} PRIVATE -fno-semantic-interposition)
endfunction()

radartrack_generated(messages ${messages})
radartrack_generated(grpc ${service}.cc)
target_link_libraries(radartrack_grpc PUBLIC radartrack_messages gRPC::grpc++)

radartrack_library(proto
  PUBLIC radartrack_messages radartrack_tracking
  PRIVATE $<BUILD_INTERFACE:Boost::headers>)

# The messages that a data folder and a cluster's log store.
if(RADARTRACK_BUILD_PROGRAMS)
  foreach(name checkpoint cluster)
    set(schema radartrack/recording/v1/${name})
    add_custom_command(OUTPUT ${generated}/${schema}.pb.cc ${generated}/${schema}.pb.h
      DEPENDS ${schema}.proto
      COMMAND protobuf::protoc -I . --cpp_out=${generated} ${schema}.proto
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    radartrack_generated(${name}_message ${generated}/${schema}.pb.cc)
  endforeach()
endif()
