radartrack_library(formats SUBFOLDERS asterix framing text
  PUBLIC radartrack_tracking
  PRIVATE fmt::fmt)
