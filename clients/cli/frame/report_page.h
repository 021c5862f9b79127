#pragma once

#include <string>
#include <vector>

#include "radartrack/clients/cli/frame/log_input.h"
#include "radartrack/clients/cli/frame/output_file.h"
#include "radartrack/core/formats/scope/recording.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {

// The file of --report: the scope, with a run inside it.
class ReportPage {
 public:
  // Opens the file, so that a wrong path fails before the run. It may be neither an input nor
  // `tracks_path`, which must have been opened.
  ReportPage(const std::string& path, const std::string& tracks_path,
             const std::vector<std::string>& inputs);

  void OnUpdate(const TrackUpdate& update) { recording_.Add(update); }
  void OnNotice(const Notice& notice);
  // Call it after each plot.
  void Observe(const Tracker& tracker) {
    if (recording_.WantsStatus()) recording_.Add(tracker.Status());
  }

  void Write(const LogInput& input, const SceneStatus& status);

 private:
  OutputFile file_;
  Recording recording_;
  std::vector<SummaryLine> first_notices_;
  std::size_t further_notices_ = 0;
};

}  // namespace radartrack::cli
