find_package(nlohmann_json REQUIRED)

radartrack_test(cli PRIVATE radartrack_formats nlohmann_json::nlohmann_json)
add_dependencies(cli_test radartrack)
