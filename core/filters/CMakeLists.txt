radartrack_library(filters SUBFOLDERS internal)
