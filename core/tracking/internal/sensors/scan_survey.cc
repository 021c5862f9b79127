#include "radartrack/core/tracking/internal/sensors/scan_survey.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <iterator>
#include <unordered_map>
#include <utility>

#include "radartrack/core/tracking/internal/sensors/scan_revisit.h"
#include "radartrack/core/tracking/internal/sensors/scan_rotation.h"
#include "radartrack/core/tracking/internal/support/quantile.h"

namespace radartrack {
namespace survey {
namespace {

using Samples = std::span<const ScanSample>;

constexpr double kFastestTurnS = 0.04;
constexpr double kLongestFlushS = 2;
constexpr double kTightScatter = 1.5e-3;  // About 3 degrees.
constexpr double kNegligibleChance = 1e-3;

double SpanOf(Samples samples) {
  return samples.empty() ? 0 : samples.back().time_s - samples.front().time_s;
}

// The markers, or the plots, sorted by time. A gap that dwarfs the others comes from a wild time or
// an outage, so only the longest run without one is kept.
std::vector<ScanSample> LongestRun(const std::vector<ScanSample>& all, bool markers) {
  std::vector<ScanSample> samples;
  std::ranges::copy_if(all, std::back_inserter(samples),
                       [&](const ScanSample& sample) { return sample.is_marker == markers; });
  std::ranges::stable_sort(samples, {}, &ScanSample::time_s);
  std::vector<double> gaps_s;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double gap_s = samples[i].time_s - samples[i - 1].time_s;
    if (gap_s > 0) gaps_s.push_back(gap_s);
  }
  if (gaps_s.empty()) return samples;
  std::ranges::sort(gaps_s);
  const double max_gap_s = std::max(40.0, 10 * gaps_s[(gaps_s.size() - 1) / 2]);

  Samples longest;
  for (std::size_t first = 0, end = 1; end <= samples.size(); ++end) {
    if (end < samples.size() && samples[end].time_s - samples[end - 1].time_s <= max_gap_s) {
      continue;
    }
    if (end - first > longest.size()) longest = Samples(samples).subspan(first, end - first);
    first = end;
  }
  return {longest.begin(), longest.end()};
}

bool InWholeSeconds(Samples plots) {
  return plots.size() > 1 && std::ranges::all_of(plots, [](const ScanSample& plot) {
           return plot.time_s == std::floor(plot.time_s);
         });
}

// Whether the plots mostly come in frames, however unevenly.
bool SharesTimes(Samples plots) {
  std::size_t shared = 0;
  for (std::size_t i = 1; i < plots.size(); ++i) shared += plots[i].time_s == plots[i - 1].time_s;
  return 3 * shared > plots.size();
}

// Whether a quick rhythm holds only within bursts, as among the plots of a ship that a beam passes.
bool OnlyInBursts(Samples plots, double period_s) {
  double paused_s = 0;
  for (std::size_t i = 1; i < plots.size(); ++i) {
    const double pause_s = plots[i].time_s - plots[i - 1].time_s;
    if (pause_s > 4 * period_s) paused_s += pause_s;
  }
  return period_s < kQuickFramesS && 2 * paused_s > SpanOf(plots) && !SharesTimes(plots);
}

std::size_t DirectionsIn(Samples plots) {
  std::bitset<36> sectors;
  for (const ScanSample& plot : plots) sectors.set(std::lround(plot.azimuth_deg / 10) % 36U);
  return sectors.count();
}

std::optional<double> PeriodOfMarkers(Samples markers, bool must_decide) {
  const auto rotation = FitRotation(markers, kFastestTurnS);
  if (!rotation || rotation->scatter > 0.05) return std::nullopt;
  // Two north markers may have lost one between them.
  const bool enough = markers.size() >= 3 && rotation->turns > (markers.size() > 8 ? 0.9 : 1.9);
  return enough || must_decide ? std::optional(rotation->period_s) : std::nullopt;
}

// Whether the plots' times follow their azimuths. A few directions can fit a beam loosely by luck.
bool ShowsBeam(const Rotation& rotation, Samples plots) {
  const double max_scatter = DirectionsIn(plots) < 6 ? kTightScatter : 0.2;
  return rotation.scatter < max_scatter && rotation.staring_scatter > 4 * rotation.scatter + 1e-4;
}

// As opposed to a few plots with close neighbours. FindRevisits counts at most half of them.
bool MostlyRevisits(Samples plots) {
  const auto revisits = FindRevisits(plots, /*whole_seconds=*/false);
  return revisits && 4 * revisits->count > std::min<std::size_t>(plots.size(), 50);
}

// Times cut to seconds cannot place a beam, so the sensor is taken to stare for a whole turn. They
// give its period to 1% only after many seconds, unless that is whole too.
std::optional<double> PeriodInWholeSeconds(Samples plots, bool must_decide) {
  const double span_s = SpanOf(plots);
  const auto rotation = FitRotation(plots, 2);
  if (rotation && rotation->scatter < 0.4 && rotation->chance < kNegligibleChance) {
    // Near 2 s, a beam is hard to tell from its mirror image.
    const bool mirrored = rotation->period_s < 2.5 && span_s < 30;
    const bool precise =
        rotation->scatter < 1e-5 || (!mirrored && span_s * std::sqrt(plots.size()) > 150);
    if (must_decide || (precise && rotation->turns > 2.5)) return rotation->period_s;
    return std::nullopt;
  }
  // Frames give the more exact period, unless each is only a part of a turn.
  const auto frames = FindFrames(plots, /*whole_seconds=*/true);
  const auto revisits = FindRevisits(plots, /*whole_seconds=*/true);
  const bool in_parts = frames && revisits && revisits->period_s > 1.4 * frames->period_s;
  const auto rhythm = frames && !in_parts ? frames : revisits;
  if (!rhythm) return std::nullopt;
  const bool precise = rhythm->even ? span_s >= 5 * rhythm->period_s : span_s >= 45;
  return precise || must_decide ? std::optional(rhythm->period_s) : std::nullopt;
}

std::optional<ScanEstimate> ScanOfPlots(Samples plots, bool must_decide) {
  const auto rotation = FitRotation(plots, kFastestTurnS);
  if (rotation && ShowsBeam(*rotation, plots)) {
    // Within a turn, a few plots may be of one target that passes close by.
    const bool many = plots.size() >= 200;
    const bool enough = rotation->turns > (many ? 0.75 : 1.5);
    if (!must_decide && !(enough && rotation->chance < kNegligibleChance)) return std::nullopt;
    if (enough || many || !MostlyRevisits(plots)) {
      return ScanEstimate{true, rotation->period_s};
    }
  }
  const double frame_gap_s = FindFrameGap(plots).value_or(0);
  if (const auto frames = FindFrames(plots, /*whole_seconds=*/false, frame_gap_s)) {
    const bool lasted = frames->count * frames->period_s >=
                        (frames->period_s < kFlushPeriodS ? kLongestFlushS : 0.95 * kQuickFramesS);
    if (must_decide || (lasted && frames->count >= (frames->even ? 3 : 20))) {
      // A phased array may give its frames to some targets only now and then.
      const RecurringInterval longest =
          frames->period_s > kQuickFramesS ? LongestUsualRevisit(plots) : RecurringInterval{};
      if (longest.even && longest.period_s > 3.5 * frames->period_s)
        return ScanEstimate{false, longest.period_s, 0, /*by_revisits=*/true};
      return ScanEstimate{false, frames->period_s, frame_gap_s};
    }
    return std::nullopt;
  }
  // One target looks the same to both kinds of sensor. Staring is the safer guess, but a second
  // target may yet settle it.
  const auto revisits = FindRevisits(plots, /*whole_seconds=*/false);
  const double usual_s = revisits ? revisits->period_s : 0;
  // A sensor that comes back to some targets sooner than to others is given the longer interval.
  const double longest_s = SharesTimes(plots) ? 0 : LongestUsualRevisit(plots).period_s;
  const double period_s = longest_s > 1.3 * usual_s ? longest_s : usual_s;
  const bool waited = SpanOf(plots) > std::max(1.0, (longest_s > 0 ? 3 : 10) * period_s) &&
                      plots.size() >= 8 && (longest_s > 0 || (revisits && revisits->count >= 4));
  if (period_s > 0 && (waited || must_decide))
    return ScanEstimate{false, period_s, 0, /*by_revisits=*/true};
  return std::nullopt;
}

}  // namespace
}  // namespace survey

std::optional<ScanEstimate> EstimateScan(const std::vector<ScanSample>& samples, bool must_decide) {
  const std::vector<ScanSample> markers = survey::LongestRun(samples, /*markers=*/true);
  const std::vector<ScanSample> plots = survey::LongestRun(samples, /*markers=*/false);
  const bool whole_seconds = survey::InWholeSeconds(plots);

  std::optional<ScanEstimate> estimate;
  if (const auto period_s = survey::PeriodOfMarkers(markers, must_decide)) {
    estimate = {!whole_seconds, *period_s};
  } else if (!whole_seconds) {
    estimate = survey::ScanOfPlots(plots, must_decide);
    if (estimate && survey::OnlyInBursts(plots, estimate->period_s)) estimate.reset();
    if (estimate && !markers.empty()) estimate->rotating = true;
  } else if (const auto revisit_s = survey::PeriodInWholeSeconds(plots, must_decide)) {
    estimate = {false, *revisit_s};
  }
  return estimate;
}

std::optional<double> ReportInterval(std::span<const ScanSample> samples, std::size_t least) {
  std::unordered_map<std::uint32_t, double> latest_s;
  std::vector<double> intervals_s;
  for (const ScanSample& sample : samples) {
    if (sample.address == 0) continue;
    const auto [entry, is_new] = latest_s.try_emplace(sample.address, sample.time_s);
    if (sample.time_s > entry->second)
      intervals_s.push_back(sample.time_s - std::exchange(entry->second, sample.time_s));
  }
  // Until most targets have reported twice, only the quickest have.
  if (intervals_s.size() < std::max(least, least > 1 ? latest_s.size() : 0)) return std::nullopt;
  // Reports may come in bursts, as from several receivers. No transponder sends its position more
  // than three times a second, and a pause between bursts is as long as several gaps within one.
  const double median_s = Quantile(intervals_s, 0.5);
  const double long_s = Quantile(intervals_s, 0.75);
  return median_s <= 0.3 && long_s > 3 * median_s ? long_s : median_s;
}

}  // namespace radartrack
