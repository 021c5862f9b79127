find_package(prometheus-cpp CONFIG REQUIRED)

radartrack_library(metrics PUBLIC radartrack_scenes PRIVATE prometheus-cpp::core)
