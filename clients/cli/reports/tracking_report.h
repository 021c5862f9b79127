#pragma once

#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {

// Tells the user what a tracker, here or in a server, made of a log. Under --strict, a plot that
// the tracker did not take makes OnRejection or Finish throw.
class TrackingReport {
 public:
  // `input` must outlive the report.
  explicit TrackingReport(const LogInput& input) : input_(input) {}

  // `plot` is the number of the plot that was rejected, if the input was one.
  void OnRejection(const Rejection& rejection, std::optional<std::uint64_t> plot);
  void OnNotice(const Notice& notice) { OnNotice(notice.kind, notice.message); }
  // A newer server's notice may be of no kind that is known here.
  void OnNotice(std::optional<Notice::Kind> kind, std::string_view message);

  // Prints the closing summary and any advice. Throws if plots were given and none was accepted.
  void Finish(const SceneStatus& status) const;

 private:
  const LogInput& input_;
  WarningLimiter warnings_;
};

// Gives `tracker` an input, and `report` its rejection. Returns it, if it is a plot and was taken.
const Plot* Feed(const Input& input, Tracker& tracker, TrackingReport& report);
// Feeds the whole of `input`. `on_plot` sees the plots that were taken.
void FeedTracker(LogInput& input, Tracker& tracker, TrackingReport& report,
                 const std::function<void(const Plot&)>& on_plot);

}  // namespace radartrack::cli
