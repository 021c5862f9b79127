add_subdirectory(kafka)
add_subdirectory(recording)

radartrack_library(storage PUBLIC radartrack_recording PRIVATE radartrack_logging fmt::fmt)
