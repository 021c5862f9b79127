#include "radartrack/core/tracking/internal/learning/range_rate_check.h"
#include <fmt/core.h>
#include <cmath>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// Limbs and wheels, and an object's turning, put the two apart by up to this share.
constexpr double kContradictionShare = 0.3;
// A stretch agrees once the target has moved this many deviations, or after so many plots.
constexpr double kTellingSigmas = 8;
constexpr std::uint32_t kLongestStretch = 8;
constexpr double kMemoryStretches = 200;
constexpr double kContradictionsToSetAside = 2.5;
constexpr double kShareToSetAside = 0.15;

}  // namespace

void RangeRateCheck::Prepare(const Slice& slice, const Network& network, const Settings& settings) {
  for (Measurement& plot : slice.plots) {
    if (!plot.has_range_rate()) continue;
    const Sensor& sensor = network.sensors[plot.sensor];
    plot.filters_range_rate =
        sensor.range_rates == RangeRates::kSound || !settings.options.check_range_rates;
    plot.range_rate_fold_mps = sensor.config().range_rate_fold_mps.value_or(0);
  }
}

void RangeRateCheck::Add(const Measurement& plot, Slot slot, Network& network,
                         const SceneContext& scene) {
  Stretch* stretch = sample_.Of(slot, network.tracks);
  if (stretch == nullptr) return;
  Sensor& sensor = network.sensors[plot.sensor];
  const Track& track = network.tracks[slot];
  const double interval_s = plot.time_s - stretch->time_s;
  const bool overdue = interval_s > kOverdueScans * network.sensors[stretch->sensor].period_s();
  if (stretch->plots > 0 && stretch->sensor != plot.sensor && !overdue) return;
  const double range_rate_mps = track.RadialSpeedOf(plot).speed_mps;
  const Stretch fresh{plot.sensor, 1, plot.time_s, plot.position_m, range_rate_mps};
  const double fold_mps = plot.range_rate_fold_mps;
  if (stretch->plots == 0 || overdue ||
      (fold_mps > 0 && track.horizontal.vv.Along(plot.line_of_sight) > Square(fold_mps / 3))) {
    *stretch = fresh;
    return;
  }
  const double by_range_m =
      stretch->by_range_m + Dot(plot.position_m - stretch->position_m, plot.line_of_sight);
  const double by_rate_m =
      stretch->by_rate_m + interval_s * (stretch->range_rate_mps + range_rate_mps) / 2;
  const std::uint32_t plots = stretch->plots + 1;
  *stretch = fresh;

  const double sigma_m = std::sqrt(2 * track.ObservationOf(plot, scene.settings).along_variance_m2 +
                                   plots * Square(interval_s) * plot.range_rate_variance);
  const double moved_m = std::max(std::abs(by_range_m), std::abs(by_rate_m));
  const double tolerance_m =
      kGateSigmas * sigma_m +
      kContradictionShare * std::min(std::abs(by_range_m), std::abs(by_rate_m));
  const bool contradicts = std::abs(by_range_m - by_rate_m) > tolerance_m;
  const bool telling = moved_m > kTellingSigmas * sigma_m || plots >= kLongestStretch;
  // Clutter makes short chains, whose range rates are anything.
  if (!(contradicts || telling) || track.existence.visible() < 0.9 || track.hits < 3) {
    stretch->plots = plots;
    stretch->by_range_m = by_range_m;
    stretch->by_rate_m = by_rate_m;
    return;
  }

  // Only a target that moves steadily can speak against its sensor. A turbine has range rates and
  // stays put, and a chain of clutter jumps about.
  const bool steady =
      track.hits >= kLongestStretch - 2 && 5 * track.hits >= 4 * track.looks_taken &&
      track.distance_squared < Square(kUnusualSigmas) &&
      track.horizontal.vv.MahalanobisSquared(track.horizontal.velocity) > Square(kGateSigmas);
  if (contradicts && !steady) return;
  records_.resize(network.sensors.size());
  SensorRecord& record = records_[plot.sensor];
  const double fading = 1 - 1 / kMemoryStretches;
  record.agreed = fading * record.agreed + (contradicts ? 0 : 1);
  record.contradicted = fading * record.contradicted + (contradicts ? 1 : 0);
  record.reversed = fading * record.reversed +
                    (contradicts && std::abs(by_range_m + by_rate_m) < std::abs(by_rate_m) ? 1 : 0);
  Decide(record, sensor, scene);
}

void RangeRateCheck::Decide(const SensorRecord& record, Sensor& sensor, const SceneContext& scene) {
  const double share = record.contradicted / (record.agreed + record.contradicted);
  const bool was_contradicted = sensor.range_rates == RangeRates::kContradicted;
  if (share < (was_contradicted ? kShareToSetAside / 4 : kShareToSetAside / 2) &&
      record.agreed > 1.5) {
    sensor.range_rates = RangeRates::kSound;
  } else if (!was_contradicted && share > kShareToSetAside &&
             record.contradicted > kContradictionsToSetAside) {
    sensor.range_rates = RangeRates::kContradicted;
    const bool reversed = record.reversed > record.contradicted / 2;
    scene.Notify(
        Notice::Kind::kSettingDoubted,
        fmt::format(
            "the range rates of {} contradict its ranges, and are set aside. {}", sensor.name(),
            reversed
                ? fmt::format("They seem to have the other sign: give it range_rate_reversed = {}",
                              !sensor.config().range_rate_reversed)
                : "If they fold, give it range_rate_fold_mps, which `radartrack tune` finds; "
                  "otherwise check their unit, and range_rate_reversed"));
  }
}

}  // namespace radartrack
