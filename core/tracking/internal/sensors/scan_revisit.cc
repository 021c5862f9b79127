#include "radartrack/core/tracking/internal/sensors/scan_revisit.h"

#include <algorithm>
#include <complex>
#include <limits>
#include <numeric>
#include <vector>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/support/quantile.h"

namespace radartrack::survey {
namespace {

constexpr double kSameInstantS = 2e-3;
constexpr double kLongestBurstPeriodS = 0.4;
constexpr double kNoiseShareOfRange = 0.02;

struct Frame {
  double time_s = 0;
  double plots = 0;
  std::complex<double> direction_sum;

  std::complex<double> MeanDirection() const { return direction_sum / plots; }
  double Spread() const { return 1 - std::norm(MeanDirection()); }
};

struct Revisit {
  double squared_distance_m2 = std::numeric_limits<double>::infinity();
  double interval_s = 0;
};

std::complex<double> DirectionOf(const ScanSample& plot) {
  return std::polar(1.0, plot.azimuth_deg * kRadiansPerDegree);
}

// Sorts the intervals, and gives the one below which they take up that share of their whole time.
double LongestUsual(std::vector<double>& intervals_s, double share) {
  std::ranges::sort(intervals_s);
  double rest_s = share * std::accumulate(intervals_s.begin(), intervals_s.end(), 0.0);
  return *std::ranges::find_if(intervals_s,
                               [&](double interval_s) { return (rest_s -= interval_s) <= 0; });
}

// The mean of the shortest common interval; the longer ones span misses. A cut time can make an
// interval `slack_s` longer.
RecurringInterval ShortestInterval(std::vector<double> intervals_s, double slack_s) {
  const double usual_s = Quantile(intervals_s, 0.25);
  std::erase_if(intervals_s, [&](double interval_s) {
    return interval_s < std::min(0.6 * usual_s, usual_s - slack_s) ||
           interval_s > std::max(1.6 * usual_s, usual_s + slack_s);
  });
  const auto [least_s, most_s] = std::ranges::minmax(intervals_s);
  return {std::accumulate(intervals_s.begin(), intervals_s.end(), 0.0) / intervals_s.size(),
          intervals_s.size(), most_s - least_s <= 0.03 * usual_s};
}

// Among a few plots, a second without any is a miss. Among many, it shows a period above 1 s.
double SlackOf(std::span<const ScanSample> plots, bool whole_seconds) {
  const double span_s = plots.back().time_s - plots.front().time_s;
  return whole_seconds && plots.size() > 3 * span_s ? 1 : 0;
}

std::vector<Frame> GroupIntoFrames(std::span<const ScanSample> plots, double frame_gap_s) {
  std::vector<Frame> frames;
  for (const ScanSample& plot : plots) {
    if (frames.empty() || (frame_gap_s > 0 ? plot.time_s > (&plot - 1)->time_s + frame_gap_s
                                           : plot.time_s > frames.back().time_s + kSameInstantS)) {
      frames.push_back({.time_s = plot.time_s});
    }
    ++frames.back().plots;
    frames.back().direction_sum += DirectionOf(plot);
  }
  return frames;
}

// The intervals from some plots to their nearest successors within `window_s`. Only the closer
// half is kept, since a false plot or a missed target has a stranger for its successor.
std::vector<double> RevisitIntervals(std::span<const ScanSample> plots,
                                     std::span<const std::complex<double>> places_m,
                                     double window_s) {
  std::vector<Revisit> revisits;
  for (std::size_t probe = 0; probe < plots.size(); probe += 1 + plots.size() / kMostProbes) {
    Revisit nearest;
    for (std::size_t later = probe + 1; later < plots.size(); ++later) {
      const Revisit revisit{std::norm(places_m[later] - places_m[probe]),
                            plots[later].time_s - plots[probe].time_s};
      if (revisit.interval_s > window_s) break;
      if (revisit.interval_s <= kSameInstantS) continue;
      // A later plot must be much nearer, or it may be the same target with luckier noise.
      if (9 * revisit.squared_distance_m2 < nearest.squared_distance_m2) nearest = revisit;
    }
    const double reach_m =
        kNoiseShareOfRange * plots[probe].range_m + kFastestTargetMps * nearest.interval_s;
    if (nearest.squared_distance_m2 <= reach_m * reach_m) revisits.push_back(nearest);
  }
  std::ranges::stable_sort(revisits, {}, &Revisit::squared_distance_m2);
  std::vector<double> intervals_s(std::min(revisits.size(), 1 + revisits.size() / 2));
  for (std::size_t i = 0; i < intervals_s.size(); ++i) intervals_s[i] = revisits[i].interval_s;
  return intervals_s;
}

}  // namespace

// Frames are parted by the pause in which most of the time is spent. Pauses within a frame, and
// those of a buffer that is flushed, are many but take little time.
std::optional<double> FindFrameGap(std::span<const ScanSample> plots) {
  std::vector<double> pauses_s;
  for (std::size_t i = 1; i < plots.size(); ++i) {
    const double pause_s = plots[i].time_s - plots[i - 1].time_s;
    if (pause_s > 0 && pause_s < kLongestBurstPeriodS) pauses_s.push_back(pause_s);
  }
  if (pauses_s.empty()) return std::nullopt;
  const double total_s = std::accumulate(pauses_s.begin(), pauses_s.end(), 0.0);
  const double usual_s = LongestUsual(pauses_s, 0.5);
  const auto first = std::ranges::lower_bound(pauses_s, 0.7 * usual_s);
  const auto end = std::ranges::upper_bound(pauses_s, 1.4 * usual_s);
  const bool recurs = end - first >= 3 && std::accumulate(first, end, 0.0) > 0.6 * total_s;
  return recurs && first != pauses_s.begin() ? std::optional(0.4 * usual_s) : std::nullopt;
}

std::optional<RecurringInterval> FindFrames(std::span<const ScanSample> plots, bool whole_seconds,
                                            double frame_gap_s) {
  const std::vector<Frame> frames = GroupIntoFrames(plots, frame_gap_s);
  std::vector<double> gaps_s;
  std::size_t overlaps = 0;
  for (std::size_t i = 1; i < frames.size(); ++i) {
    const Frame& before = frames[i - 1];
    const Frame& after = frames[i];
    gaps_s.push_back(after.time_s - before.time_s);
    const double shift = std::norm(after.MeanDirection() - before.MeanDirection());
    overlaps += before.plots > 1 && after.plots > 1 && shift < before.Spread() + after.Spread();
  }
  if (2 * overlaps <= gaps_s.size()) return std::nullopt;
  const RecurringInterval rhythm = ShortestInterval(gaps_s, SlackOf(plots, whole_seconds));
  // Any closer, and the grouping has cut up one burst of plots.
  if (rhythm.period_s < 2 * kSameInstantS) return std::nullopt;
  return rhythm;
}

std::optional<RecurringInterval> FindRevisits(std::span<const ScanSample> plots,
                                              bool whole_seconds) {
  std::vector<std::complex<double>> places_m;
  for (const ScanSample& plot : plots) places_m.push_back(plot.range_m * DirectionOf(plot));

  // A target at rest is as near after any number of periods, so the window closes in on one.
  double window_s = std::numeric_limits<double>::infinity();
  while (true) {
    const std::vector<double> intervals_s = RevisitIntervals(plots, places_m, window_s);
    if (intervals_s.empty()) return std::nullopt;
    const double slack_s = SlackOf(plots, whole_seconds);
    const double usual_s = Quantile(intervals_s, 0.25);
    const double narrower_s = std::max(1.6 * usual_s, usual_s + slack_s);
    if (narrower_s > 0.9 * window_s) {
      const RecurringInterval rhythm = ShortestInterval(intervals_s, slack_s);
      if (4 * rhythm.count < 3 * intervals_s.size()) return std::nullopt;
      return rhythm;
    }
    window_s = narrower_s;
  }
}

RecurringInterval LongestUsualRevisit(std::span<const ScanSample> plots) {
  std::vector<Vector2> places_m;
  for (const ScanSample& plot : plots)
    places_m.push_back(plot.range_m * Direction(plot.azimuth_deg));
  std::vector<double> intervals_s;
  std::size_t tried = 0;
  for (std::size_t probe = 0; 3 * probe < 2 * plots.size() && probe + 2 < plots.size();
       probe += 1 + plots.size() / kMostProbes, ++tried) {
    std::vector<double> distances_m;
    for (std::size_t later = probe + 1; later < std::min(plots.size(), probe + 4 * kMostProbes);
         ++later)
      distances_m.push_back(Length(places_m[later] - places_m[probe]));
    // The plot's target is seen again if some plot is nearer than chance would put one.
    const double least_m = std::ranges::min(distances_m);
    const double far_m = Quantile(distances_m, 0.9);
    if (Square(least_m / far_m) * distances_m.size() > 0.04) continue;
    const double near_m = std::max(
        least_m, std::min(far_m / 15, 4 * least_m + kNoiseShareOfRange * plots[probe].range_m));
    const auto next =
        std::ranges::find_if(distances_m, [&](double distance_m) { return distance_m <= near_m; });
    intervals_s.push_back(plots[probe + 1 + (next - distances_m.begin())].time_s -
                          plots[probe].time_s);
  }
  if (intervals_s.size() < 4 || 2 * intervals_s.size() < tried) return {};
  const double longest_s = LongestUsual(intervals_s, 0.65);
  const auto count = [&](double from, double to) {
    return std::ranges::upper_bound(intervals_s, to * longest_s) -
           std::ranges::lower_bound(intervals_s, from * longest_s);
  };
  return {longest_s, intervals_s.size(),
          count(0.9, 1.1) >= 3 && 4 * count(0.9, 1.1) >= 3 * count(0.4, 1.6)};
}

}  // namespace radartrack::survey
