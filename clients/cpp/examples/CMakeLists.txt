# A project of its own. Copy this folder anywhere to start from it.
cmake_minimum_required(VERSION 3.25)
project(radartrack_examples LANGUAGES CXX)

if(RADARTRACK_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(radartrack GIT_REPOSITORY ${RADARTRACK_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(radartrack)
else()
  find_package(radartrack REQUIRED)
endif()

add_executable(embed embed.cc)
target_link_libraries(embed PRIVATE radartrack::core)

if(TARGET radartrack::client)
  add_executable(connect connect.cc)
  target_link_libraries(connect PRIVATE radartrack::client)
endif()
