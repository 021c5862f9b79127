radartrack_library(test_support PUBLIC GTest::gmock fmt::fmt)
target_compile_definitions(radartrack_test_support
  PRIVATE RADARTRACK_PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
