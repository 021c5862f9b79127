find_package(benchmark REQUIRED)

add_executable(radartrack-bench EXCLUDE_FROM_ALL)
radartrack_folder(radartrack-bench PRIVATE
  radartrack_evaluation radartrack_formats radartrack_proto radartrack_grpc
  radartrack_test_support benchmark::benchmark)
set_target_properties(radartrack-bench PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(radartrack-bench radartrack radartrack-server)
