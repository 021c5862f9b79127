#include "radartrack/clients/cli/reports/tracking_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/reports/sensor_summary.h"
#include "radartrack/core/formats/text/fate_words.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr std::string_view kOtherNotices = "notices";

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

// Empty for what is only a note.
std::string_view KindOfWarning(Notice::Kind kind) {
  switch (kind) {
    case Notice::Kind::kSensorDiscovered:
    case Notice::Kind::kLearned:
      return "";
    case Notice::Kind::kSensorUnplaced:
      return "unplaced sensors";
    case Notice::Kind::kClockJump:
      return "clock jumps";
    case Notice::Kind::kPlotDropped:
      return "dropped plots";
    case Notice::Kind::kDegraded:
      return "overloads";
    case Notice::Kind::kSensorSilent:
    case Notice::Kind::kSensorResumed:
      return "silences of sensors";
    case Notice::Kind::kSensorLagging:
      return "lags of sensors";
    case Notice::Kind::kSensorClock:
      return "clocks of sensors";
    case Notice::Kind::kSensorMisaligned:
      return "misaligned sensors";
    case Notice::Kind::kSettingDoubted:
      return "doubted settings";
    case Notice::Kind::kTargetWithheld:
      return "things kept off the picture";
  }
  return kOtherNotices;
}

[[noreturn]] void FailStrictly(std::string_view loss) {
  throw CommandError(ExitCode::kFailure, fmt::format("{} (--strict allows no loss)", loss));
}

}  // namespace

void TrackingReport::OnRejection(const Rejection& rejection, std::optional<std::uint64_t> plot) {
  const std::string message =
      plot ? fmt::format("plot {}: {}", *plot, rejection.message) : rejection.message;
  if (input_.flags().strict) {
    if (rejection.cause == Rejection::Cause::kLate) {
      std::ranges::for_each(input_.order().AdviceOnFirstLatePlot(), PrintWarning);
    }
    FailStrictly(message);
  }
  warnings_.Warn(KindOfWarning(rejection.cause), message);
}

void TrackingReport::OnNotice(std::optional<Notice::Kind> kind, std::string_view message) {
  if (const std::string_view topic = kind ? KindOfWarning(*kind) : kOtherNotices; !topic.empty()) {
    warnings_.Warn(topic, message);
  } else if (!input_.flags().quiet) {
    PrintNote(message);
  }
}

void TrackingReport::Finish(const SceneStatus& status) const {
  const SceneCounters& counters = status.counters;
  const std::uint64_t untracked = counters.plots_rejected + counters.plots_late;
  std::string summary = fmt::format("Tracked: {}, {}", Counted(counters.plots_accepted, "plots"),
                                    Counted(counters.tracks_total, "tracks"));
  for (const auto& [count, what] : {std::pair(counters.plots_rejected, "plots rejected"),
                                    {counters.plots_late, "plots late"},
                                    {counters.plots_degraded, "plots degraded by overload"},
                                    {counters.clock_jumps, "clock jumps"}}) {
    if (count > 0) summary += "; " + Counted(count, what);
  }
  if (!input_.flags().quiet || untracked > 0) {
    // A lone sensor has nothing to lag behind, so its line is news only if it lost plots.
    if (status.sensors.size() > 1 || untracked > 0) {
      std::ranges::for_each(SummariseSensors(status), PrintNote);
    }
    for (const auto& [heading, counts] : {std::pair("Fates of plots", counters.plots_by_fate),
                                          {"Tracks withheld", counters.tracks_withheld},
                                          {"Tracks merged", counters.tracks_merged}}) {
      if (counts != FateCounts{}) PrintNote(fmt::format("{}: {}", heading, DescribeFates(counts)));
    }
    PrintNote(summary);
  }
  std::ranges::for_each(input_.order().Advice(status), PrintWarning);
  if (counters.plots_accepted > 0 && counters.tracks_total == 0 && !input_.flags().quiet) {
    PrintNote(kAdviceOnNoTracks);
  }

  if (untracked > 0 && counters.plots_accepted == 0) {
    throw CommandError(ExitCode::kFailure, "the tracker could take none of the plots");
  }
  if (untracked > 0 && input_.flags().strict) {
    FailStrictly(Counted(untracked, "plots were not tracked"));
  }
}

const Plot* Feed(const Input& input, Tracker& tracker, TrackingReport& report) {
  const auto* plot = std::get_if<Plot>(&input);
  const auto rejection = tracker.Add(input);
  if (!rejection) return plot;
  report.OnRejection(*rejection, plot != nullptr ? plot->number : std::nullopt);
  return nullptr;
}

void FeedTracker(LogInput& input, Tracker& tracker, TrackingReport& report,
                 const std::function<void(const Plot&)>& on_plot) {
  for (Input next; input.Next(next);) {
    if (const Plot* plot = Feed(next, tracker, report)) on_plot(*plot);
  }
}

}  // namespace radartrack::cli
