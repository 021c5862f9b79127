radartrack_library(tracking SUBFOLDERS internal PRIVATE fmt::fmt)
