find_package(cereal REQUIRED)

radartrack_test(tracking
  PRIVATE radartrack_tracking radartrack_evaluation radartrack_geometry GeographicLib cereal::cereal)
target_compile_definitions(tracking_test
  PRIVATE RADARTRACK_FIXTURE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
