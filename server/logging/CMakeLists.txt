find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)

radartrack_library(logging PRIVATE fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog)
