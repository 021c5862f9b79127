#pragma once

#include <string>
#include <vector>

#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/formats/scope/recording.h"
#include "radartrack/core/formats/scope/run_summary.h"

namespace radartrack::cli {

// The file of --report: the scope, with a run inside it.
class ReportPage {
 public:
  // Opens the file and reads the map, if there is one, so that a wrong path fails before the run.
  // The file may be neither an input nor `tracks_path`, which must have been opened.
  ReportPage(const std::string& path, const std::string& map_path, const std::string& tracks_path,
             const std::vector<std::string>& inputs);

  Recording& recording() { return recording_; }
  RunSummary& summary() { return summary_; }

  void Write(const LogInput& input, const SceneStatus& status, bool smoothed);

 private:
  OutputFile file_;
  Recording recording_;
  RunSummary summary_;
};

}  // namespace radartrack::cli
