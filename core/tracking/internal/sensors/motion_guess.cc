#include "radartrack/core/tracking/internal/sensors/motion_guess.h"
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/settings/traffic_survey.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// Reports of one address may come in bursts, as from several receivers. No transponder sends its
// position as often as this, and a pause between bursts is as long as several such gaps.
constexpr double kLongestGapInABurstS = 0.3;
constexpr double kPauseInBurstGaps = 3;

constexpr std::size_t kLeastClues = 3;
constexpr double kInMotionMps = 0.1;
constexpr double kAlikeSpeedsFactor = 1.3;

std::optional<double> QuantileOf(std::vector<double> values, double share,
                                 std::size_t least = kLeastClues) {
  if (values.size() < least || values.empty()) return std::nullopt;
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

// From some plots to the nearest of the next scan.
std::vector<double> StepSpeeds(std::span<const ScanSample> samples, double period_s) {
  std::vector<Vector2> places_m;
  for (const ScanSample& sample : samples)
    places_m.push_back(sample.range_m * Direction(sample.azimuth_deg));
  std::vector<double> speeds_mps;
  for (std::size_t i = 0; i < samples.size(); i += 1 + samples.size() / kMostProbes) {
    std::optional<double> slowest_mps;
    for (std::size_t j = 0; j < samples.size() && !samples[i].is_marker; ++j) {
      const double interval_s = samples[j].time_s - samples[i].time_s;
      if (samples[j].is_marker || std::abs(interval_s - period_s) > period_s / 4) continue;
      const double speed_mps = Length(places_m[j] - places_m[i]) / interval_s;
      slowest_mps = std::min(slowest_mps.value_or(speed_mps), speed_mps);
    }
    if (slowest_mps) speeds_mps.push_back(*slowest_mps);
  }
  return speeds_mps;
}

}  // namespace

TargetClues TargetClues::From(std::span<const ScanSample> samples, double period_s) {
  std::vector<double> ranges_m;
  std::vector<double> moving_ranges_m;
  std::vector<double> speeds_mps;
  for (const ScanSample& sample : samples) {
    if (!sample.is_marker) ranges_m.push_back(sample.range_m);
    if (std::abs(sample.range_rate_mps.value_or(0)) < kInMotionMps) continue;
    moving_ranges_m.push_back(sample.range_m);
    speeds_mps.push_back(std::abs(*sample.range_rate_mps));
  }
  const std::vector<double> steps_mps = StepSpeeds(samples, period_s);
  return {QuantileOf(moving_ranges_m.size() >= kLeastClues ? moving_ranges_m : ranges_m, 0.9),
          QuantileOf(speeds_mps, 0.9), QuantileOf(steps_mps, 0.25), QuantileOf(steps_mps, 0.05)};
}

// Air is the safe answer: it follows slow targets too, while the others cannot follow fast ones.
Motion GuessMotion(const ScanEstimate& scan, std::optional<double> reach_m,
                   const TargetClues& clues) {
  if (!reach_m || *reach_m >= kLongRangeM) return Motion::kAir;
  const bool near = clues.near_range_m && *clues.near_range_m <= TrafficSurvey::kFarthestPersonM;
  if (scan.period_s <= TrafficSurvey::kQuickScanS || (near && scan.period_s <= 1)) {
    const bool people =
        near && clues.radial_speed_mps.value_or(0) <= TrafficSurvey::kFastestWalkMps;
    return people             ? Motion::kPeople
           : *reach_m <= 500  ? Motion::kRoad
           : *reach_m <= 5000 ? Motion::kDrone
                              : Motion::kAir;
  }
  const bool slow = clues.slow_speed_mps && *clues.slow_speed_mps <= TrafficSurvey::kFastestShipMps;
  // Steps from one clutter plot to another are long too, but of all lengths.
  const bool fast = (clues.slow_speed_mps > 3 * TrafficSurvey::kFastestShipMps &&
                     clues.slowest_speed_mps > 2 * TrafficSurvey::kFastestShipMps) ||
                    (clues.slowest_speed_mps > TrafficSurvey::kFastestShipMps &&
                     clues.slow_speed_mps < kAlikeSpeedsFactor * *clues.slowest_speed_mps);
  // Marine radars turn at 20 to 40 rpm, and many stamp a whole turn with one time.
  const bool marine = scan.period_s >= 1.5 && scan.period_s < 3.5;
  if (!scan.rotating && !slow && ((*reach_m > 1000 && !marine) || fast)) return Motion::kAir;
  if (scan.period_s < 1.5) return *reach_m <= 6000 ? Motion::kGround : Motion::kAir;
  return slow || (marine && !fast) ? Motion::kSea : Motion::kAir;
}

std::optional<double> ReportInterval(std::span<const ScanSample> samples, std::size_t least) {
  std::map<std::uint32_t, double> latest_s;
  std::vector<double> intervals_s;
  for (const ScanSample& sample : samples) {
    if (sample.address == 0) continue;
    const auto [entry, is_new] = latest_s.try_emplace(sample.address, sample.time_s);
    if (sample.time_s > entry->second)
      intervals_s.push_back(sample.time_s - std::exchange(entry->second, sample.time_s));
  }
  // Until most targets have reported twice, only the quickest have.
  if (least > 1 && intervals_s.size() < latest_s.size()) return std::nullopt;
  const auto median_s = QuantileOf(intervals_s, 0.5, least);
  if (!median_s || *median_s > kLongestGapInABurstS) return median_s;
  const auto between_bursts_s = QuantileOf(intervals_s, 0.75, least);
  return between_bursts_s > kPauseInBurstGaps * *median_s ? between_bursts_s : median_s;
}

}  // namespace radartrack
