find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Makes the calling folder the test program `<name>_test`.
function(radartrack_test name)
  add_executable(${name}_test)
  radartrack_folder(${name}_test ${ARGN})
  target_link_libraries(${name}_test PRIVATE radartrack_test_support GTest::gmock_main)
  # Tests spend longer being optimised than being run.
  target_compile_options(${name}_test PRIVATE -O0)
  set_target_properties(${name}_test PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
    PROPERTIES LABELS ${name} TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

add_subdirectory(support)
option(RADARTRACK_BUILD_BENCHMARKS "Offer the target radartrack-bench" OFF)
if(RADARTRACK_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/(support|bench|fuzz)/")
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
