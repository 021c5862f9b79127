cmake_minimum_required(VERSION 3.25)
project(radartrack VERSION 0.3.0 DESCRIPTION "Multi-target radar tracking service" LANGUAGES C CXX)

option(RADARTRACK_BUILD_PROGRAMS "Build radartrack and radartrack-server" ${PROJECT_IS_TOP_LEVEL})
option(RADARTRACK_BUILD_CLIENT "Build radartrack::client, which needs gRPC" ON)
option(RADARTRACK_BUILD_ENGINE "Offer the target radartrack_engine, which pip builds" OFF)
option(RADARTRACK_INSTALL "Make the rules that install and package" ${PROJECT_IS_TOP_LEVEL})
option(RADARTRACK_BUILD_TESTS "Build the tests" OFF)
option(RADARTRACK_BUILD_FUZZERS "Build the fuzzers; tests/fuzz/run sets the flags that they need" OFF)
option(RADARTRACK_WERROR "Treat warnings as errors" OFF)
option(RADARTRACK_UNITY "Compile each folder as one unit, which makes a first build faster" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# A header is included as "radartrack/" plus its path in this tree, here and once installed.
set(RADARTRACK_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${RADARTRACK_INCLUDE_DIR}/radartrack)
foreach(folder core proto server clients tests)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${RADARTRACK_INCLUDE_DIR}/radartrack/${folder}
       SYMBOLIC)
endforeach()

# Gives `target` the project's settings and the sources of the calling folder, with those of its
# SUBFOLDERS.
function(radartrack_folder target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SUBFOLDERS;PUBLIC;PRIVATE")
  list(TRANSFORM arg_SUBFOLDERS APPEND "/*.cc")
  file(GLOB sources CONFIGURE_DEPENDS *.cc ${arg_SUBFOLDERS})
  target_sources(${target} PRIVATE ${sources})
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${RADARTRACK_INCLUDE_DIR}>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Fused multiply-adds would make the tracks depend on the processor.
  target_compile_options(${target} PRIVATE
    -ffp-contract=off -fno-math-errno -fno-trapping-math -fno-semantic-interposition
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-psabi
    $<$<BOOL:${RADARTRACK_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${RADARTRACK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Makes the calling folder the static library `radartrack_<name>`.
function(radartrack_library name)
  add_library(radartrack_${name} STATIC)
  radartrack_folder(radartrack_${name} ${ARGN})
endfunction()

find_package(fmt REQUIRED)

if((RADARTRACK_BUILD_PROGRAMS AND NOT RADARTRACK_BUILD_CLIENT)
   OR (RADARTRACK_BUILD_TESTS AND NOT RADARTRACK_BUILD_PROGRAMS))
  message(FATAL_ERROR "RADARTRACK_BUILD_TESTS needs RADARTRACK_BUILD_PROGRAMS, "
                      "which needs RADARTRACK_BUILD_CLIENT")
endif()

set(folders core/filters core/geometry core/association core/tracking)
if(RADARTRACK_BUILD_CLIENT)
  include(deploy/cmake/find_c_ares.cmake)
  list(APPEND folders proto clients/cpp)
endif()
if(RADARTRACK_BUILD_PROGRAMS)
  list(APPEND folders core/formats core/evaluation core/smoothing server clients/cli)
endif()
foreach(folder ${folders})
  add_subdirectory(${folder})
endforeach()

if(RADARTRACK_BUILD_ENGINE)
  add_subdirectory(clients/python/engine/native)
endif()

add_library(radartrack_core INTERFACE)
target_link_libraries(radartrack_core INTERFACE radartrack_tracking radartrack_filters)
add_library(radartrack::core ALIAS radartrack_core)

if(RADARTRACK_INSTALL)
  include(deploy/cmake/install.cmake)
endif()

if(RADARTRACK_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RADARTRACK_BUILD_TESTS OR RADARTRACK_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
