radartrack_library(filters)
