#include "radartrack/core/formats/scope/run_summary.h"

#include <fmt/format.h>

#include "radartrack/core/formats/text/fate_words.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr std::size_t kMaxReportedNotices = 20;

void SummariseReading(const ReadReport& report, std::vector<SummaryLine>& summary) {
  for (const auto& [verb, counts] :
       {std::pair("Read", &report.read()), std::pair("Skipped", &report.skipped()),
        std::pair("Lost", &report.lost())}) {
    for (const auto& [what, count] : *counts) {
      if (count > 0) summary.push_back({verb, Counted(count, what)});
    }
  }
}

void SummariseTracking(const SceneStatus& status, std::vector<SummaryLine>& summary) {
  const SceneCounters& counters = status.counters;
  summary.push_back(
      {"Plots", fmt::format("{} accepted, {} late, {} rejected", counters.plots_accepted,
                            counters.plots_late, counters.plots_rejected)});
  summary.push_back({"Fates of plots", DescribeFates(counters.plots_by_fate)});
  if (counters.plots_degraded > 0) {
    summary.push_back(
        {"Plots in a crowd or a full scene", fmt::to_string(counters.plots_degraded)});
  }
  summary.push_back(
      {"Tracks", fmt::format("{} confirmed, {} open at the end", counters.tracks_total,
                             counters.tracks_confirmed + counters.tracks_coasting)});
  summary.push_back({"Filter", std::string(kFilterKindNames.at(
                                   static_cast<std::size_t>(status.options.filter)))});
  if (const auto motion = status.options.motion) {
    summary.push_back({"Motion", std::string(kMotionNames.at(static_cast<std::size_t>(*motion)))});
  }
  if (counters.tracks_total > 0) {
    summary.push_back(
        {"Recent mean NIS", fmt::format("{:.2f} (2 if the stated noise is right)",
                                        counters.mean_normalised_innovation_squared)});
  }
  for (const SensorStatus& sensor : status.sensors) {
    std::string text = Counted(sensor.plots, "plots");
    if (const auto period_s = sensor.config.scan_period_s) {
      text += fmt::format(", {:.3g} s a {}", *period_s,
                          sensor.config.rotating.value_or(false) ? "turn" : "frame");
    }
    if (!sensor.frame.empty()) text += ", unplaced";
    summary.push_back({"Sensor " + sensor.config.id, text});
  }
}

}  // namespace

void RunSummary::Add(const Notice& notice) {
  if (notice.kind == Notice::Kind::kSensorDiscovered) return;
  if (first_notices_.size() < kMaxReportedNotices) {
    first_notices_.push_back({"Notice", notice.message});
  } else {
    ++further_notices_;
  }
}

std::vector<SummaryLine> RunSummary::Lines(const std::string& log_names, const ReadReport& reading,
                                           const SceneStatus& status, bool smoothed) const {
  std::vector<SummaryLine> summary = {{"Log", log_names}};
  SummariseReading(reading, summary);
  SummariseTracking(status, summary);
  if (status.counters.tracks_total == 0)
    summary.push_back({"Advice", std::string(kAdviceOnNoTracks)});
  if (smoothed)
    summary.push_back({"Smoothed", "Yes. Gates, innovations and gains are the filter's"});
  summary.insert(summary.end(), first_notices_.begin(), first_notices_.end());
  if (further_notices_ > 0) {
    summary.push_back({"Further notices", fmt::to_string(further_notices_)});
  }
  return summary;
}

}  // namespace radartrack
