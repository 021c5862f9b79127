find_package(CLI11 REQUIRED)

add_executable(radartrack)
radartrack_folder(radartrack
  SUBFOLDERS arguments background commands filtering logs output remote reports scoring smoothing
  PRIVATE radartrack_access radartrack_client radartrack_cluster_log
          radartrack_evaluation radartrack_formats radartrack_recording
          radartrack_scope radartrack_smoothing CLI11::CLI11 fmt::fmt)
# Lets FetchBeyond ask for a line to write to. Older processors pass over the instruction.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_compile_options(radartrack PRIVATE -mprfchw)
endif()
set_source_files_properties(main.cc PROPERTIES
  COMPILE_DEFINITIONS RADARTRACK_VERSION="${PROJECT_VERSION}")
