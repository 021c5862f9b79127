#include "radartrack/clients/cli/frame/tracking_report.h"

#include <fmt/core.h>

#include <cmath>

#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr double kLongestReorderWindowS = 3600;

std::string_view KindOfWarning(Rejection::Cause cause) {
  switch (cause) {
    case Rejection::Cause::kLate:
      return "late plots";
    case Rejection::Cause::kUnknownSensor:
    case Rejection::Cause::kTooManySensors:
      return "plots of unknown sensors";
    default:
      return "invalid plots";
  }
}

std::string_view KindOfWarning(Notice::Kind kind) {
  switch (kind) {
    case Notice::Kind::kSensorUnplaced:
      return "unplaced sensors";
    case Notice::Kind::kClockJump:
      return "clock jumps";
    case Notice::Kind::kPlotDropped:
      return "dropped plots";
    case Notice::Kind::kDegraded:
      return "overloads";
    default:
      return "silences of sensors";
  }
}

[[noreturn]] void FailStrictly(std::string_view loss) {
  throw CommandError(ExitCode::kFailure, fmt::format("{} (--strict allows no loss)", loss));
}

}  // namespace

void TrackingReport::OnRejection(const Rejection& rejection, std::optional<std::uint64_t> plot) {
  const std::string message =
      plot ? fmt::format("plot {}: {}", *plot, rejection.message) : rejection.message;
  if (input_.flags().strict) {
    if (rejection.cause == Rejection::Cause::kLate) AdviseOnOrder({.plots_late = 1});
    FailStrictly(message);
  }
  warnings_.Warn(KindOfWarning(rejection.cause), message);
}

void TrackingReport::OnNotice(const Notice& notice) {
  if (notice.kind != Notice::Kind::kSensorDiscovered) {
    warnings_.Warn(KindOfWarning(notice.kind), notice.message);
  } else if (!input_.flags().quiet) {
    PrintNote(notice.message);
  }
}

void TrackingReport::Finish(const SceneCounters& counters) const {
  const std::uint64_t untracked = counters.plots_rejected + counters.plots_late;
  std::string summary = fmt::format("Tracked: {}, {}", Counted(counters.plots_accepted, "plots"),
                                    Counted(counters.tracks_total, "tracks"));
  for (const auto& [count, what] : {std::pair(counters.plots_rejected, "plots rejected"),
                                    {counters.plots_late, "plots late"},
                                    {counters.plots_degraded, "plots degraded by overload"},
                                    {counters.clock_jumps, "clock jumps"}}) {
    if (count > 0) summary += "; " + Counted(count, what);
  }
  if (!input_.flags().quiet || untracked > 0) PrintNote(summary);
  AdviseOnOrder(counters);
  if (counters.plots_accepted > 0 && counters.tracks_total == 0 && !input_.flags().quiet) {
    PrintNote("No track was confirmed. Check the log's units, or say what moves with --motion.");
  }

  if (untracked > 0 && counters.plots_accepted == 0) {
    throw CommandError(ExitCode::kFailure, "the tracker could take none of the plots");
  }
  if (untracked > 0 && input_.flags().strict) {
    FailStrictly(Counted(untracked, "plots were not tracked"));
  }
}

void TrackingReport::AdviseOnOrder(const SceneCounters& counters) const {
  if (counters.plots_late == 0 && counters.clock_jumps == 0) return;
  // Half as much again, since a plot may be further behind the newest than behind its neighbours.
  const double window_s = std::ceil(1.5 * input_.longest_step_back_s());
  const bool window_would_do = window_s > 0 && window_s <= kLongestReorderWindowS;
  PrintWarning(fmt::format(
      "the log is out of order, with steps back of up to {:.1f} s. {} by time{}",
      input_.longest_step_back_s(),
      counters.clock_jumps > 0 ? "Unless its clock really restarts, sort it" : "Sort it",
      window_would_do ? fmt::format(", or allow for them with --reorder-window {}", window_s)
                      : ""));
}

void FeedTracker(LogInput& input, Tracker& tracker, TrackingReport& report,
                 const std::function<void(const Plot&)>& on_plot) {
  for (Input next; input.Next(next);) {
    const auto* plot = std::get_if<Plot>(&next);
    if (const auto rejection = tracker.Add(next)) {
      report.OnRejection(*rejection, plot != nullptr ? plot->number : std::nullopt);
    } else if (plot != nullptr) {
      on_plot(*plot);
    }
  }
}

}  // namespace radartrack::cli
