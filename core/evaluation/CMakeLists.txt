radartrack_library(evaluation SUBFOLDERS simulation
  PUBLIC radartrack_tracking radartrack_association radartrack_filters
  PRIVATE fmt::fmt)
