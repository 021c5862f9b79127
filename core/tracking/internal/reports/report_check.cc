#include "radartrack/core/tracking/internal/reports/report_check.h"

#include <algorithm>
#include <bit>
#include <numbers>

#include "radartrack/core/tracking/internal/support/hash.h"

namespace radartrack {
namespace {

// All are chosen by judgement, and checked on recorded ADS-B and AIS.
//
// Any report of an aircraft, or of a ship, may be stamped this far off. So may two of a ship with
// one stamp, in a log that keeps only minutes. One that seems to be is weighed as if it were no
// more than so many deviations off. An aircraft's own velocity is the likelier to be at fault until
// it has had so many fixes.
constexpr double kWorstTimingS = 3;
constexpr double kWorstShipTimingS = 10;
constexpr double kCoarsestStampS = 65;
constexpr double kLateReportSigmas = 2;
constexpr std::uint32_t kFixesOfAKnownSpeed = 8;
// The share of a target's reports that lie outside its gate.
constexpr double kSurpriseShare = 0.01;
// A position may well be the same as the last at a speed that is within its own noise, which is
// taken to be between these two.
constexpr double kDriftingMps = 0.5;
constexpr double kWalkingMps = 3;
// A position that stays the same for as long as braking at this rate takes is that of a target
// which has stopped. No aircraft stops from above the last of these speeds.
constexpr double kShipBrakingMps2 = 0.1;
constexpr double kAircraftBrakingMps2 = 0.5;
constexpr double kTaxiingMps = 5;
constexpr double kFastestTaxiingMps = 25;

bool IsShip(const Track& track) { return track.mmsi() != Codes::kNone; }

// An aircraft that taxis may yet fly.
double TopSpeedMps(const Track& track, const Settings& settings) {
  return std::max(track.Model(settings).max_speed_mps,
                  IsShip(track) ? 0 : settings.Of(Motion::kAir).max_speed_mps);
}

// The most that the target is given credit for: a turn of 6 degrees a second for a ship, and of 9
// for an aircraft, on top of a start from rest.
double MostAccelerationMps2(const Track& track) {
  const double speed_mps = Length(track.horizontal.velocity);
  return IsShip(track) ? 0.5 + 0.1 * std::min(speed_mps, 30.0) : 6 + 0.15 * speed_mps;
}

// Feeds repeat a target's last position until the next one comes, and each of several receivers
// sends its own copy. But a target at rest repeats its position too.
bool IsStale(const Track& track, const Measurement& report) {
  const ReportHistory* history = track.reports();
  if (history == nullptr) return false;
  const auto seen = std::ranges::find(history->positions, PositionHash(report));
  if (seen == history->positions.end()) return false;
  const double since_s = report.time_s - history->fix_s;
  if (since_s == 0) return true;
  const double unknown_mps = IsShip(track) ? 0 : kTaxiingMps;
  const double speed_mps = report.velocity_mps() ? Length(*report.velocity_mps())
                           : track.hits == 1     ? unknown_mps
                                                 : Length(history->velocity_mps);
  const double noise_mps = track.hits == 1 ? 0 : 2 * std::sqrt(track.horizontal.vv.Trace());
  if (speed_mps < std::clamp(noise_mps, kDriftingMps, kWalkingMps)) return false;
  if (seen != history->positions.begin()) return true;
  if (!IsShip(track) && speed_mps > kFastestTaxiingMps) return true;
  return since_s < speed_mps / (IsShip(track) ? kShipBrakingMps2 : kAircraftBrakingMps2);
}

Measurement WithLearnedNoise(Measurement report, const Track& track, const Sensor& sensor,
                             const Settings& settings) {
  if (!settings.adapts || !settings.options.learn_noise || report.has_range_rate() ||
      report.noise_from == NoiseFrom::kPolar)
    return report;
  const HorizontalFilter& filter = track.horizontal;
  const ReportHistory* history = track.reports();
  const double variance_s2 =
      history != nullptr ? history->timing_variance_s2 : sensor.reporting.timing_variance_s2;
  const double speed_mps = Length(filter.velocity);
  const Covariance2 noise_m2 = Widened(report.Noise() + variance_s2 * filter.vv,
                                       history != nullptr ? history->scatter_m2 : 0);
  if (speed_mps > 0) report.line_of_sight = (1 / speed_mps) * filter.velocity;
  report.azimuth_deg = AzimuthDeg(report.line_of_sight);
  report.across_variance_m2 = noise_m2.Along(Clockwise(report.line_of_sight));
  double along_m2 = noise_m2.Along(report.line_of_sight) + variance_s2 * Square(speed_mps);

  const MotionStep step(report.time_s - filter.time_s, track.Model(settings));
  const double lead_m = Dot(report.line_of_sight, report.position_m - filter.PositionAfter(step));
  const bool seasoned = history != nullptr && history->fixes >= kFixesOfAKnownSpeed;
  const bool same_stamp = history != nullptr && report.time_s == history->fix_s;
  double worst_s = seasoned ? kWorstTimingS : 0;
  if (IsShip(track)) worst_s = same_stamp ? kCoarsestStampS : kWorstShipTimingS;
  // A lead that lasts from one time to the next is a manoeuvre.
  const double usual_s = kPlainSigmas * std::sqrt(variance_s2);
  const bool lasts = history != nullptr && !same_stamp && std::abs(history->lead_s) > usual_s &&
                     history->lead_s * lead_m > 0;
  if (std::abs(lead_m) <
      std::min(speed_mps, TopSpeedMps(track, settings)) * (usual_s + (lasts ? 0 : worst_s))) {
    along_m2 =
        std::max(along_m2, Square(lead_m / kLateReportSigmas) -
                               filter.PositionCovarianceAfter(step).Along(report.line_of_sight));
  }
  report.along_variance_m2 = along_m2;
  return report;
}

// From 1 for a reported velocity that is the track's own, down towards 0. It tells apart two
// targets with one address as they pass.
double VelocityFit(const Track& track, const Measurement& report) {
  const Vector2 velocity_mps = track.horizontal.velocity;
  const Vector2 off_mps = report.velocity_mps().value_or(velocity_mps) - velocity_mps;
  return 1 / Square(1 + Dot(off_mps, off_mps) / (1 + track.horizontal.vv.Trace()));
}

// The fastest that the target is taken to travel, if it last had that speed.
double MostSpeedMps(const Track& track, double speed_mps, const Settings& settings) {
  return kTopSpeedMargin * settings.options.max_speed_mps.value_or(
                               std::max(TopSpeedMps(track, settings), 2 * speed_mps));
}

// Whether the report is further from the track's latest fix than travel and noise can explain. The
// gate cannot say so: two targets with one address that start together and then part look like one
// whose noise grows, and the noise that is learned from them widens the gate to hold both.
bool IsBeyondAnyNoise(const Track& track, const Measurement& report, const Settings& settings) {
  const ReportHistory* history = track.reports();
  if (history == nullptr || !track.established()) return false;
  const double moved_m = Length(report.position_m - history->fix_m);
  if (moved_m <= kMostScatterM) return false;
  // A radar's noise grows with range, so no bound in metres suits it.
  const bool stated = !report.noise_is_guess || report.noise_from == NoiseFrom::kPolar;
  const double stated_m =
      stated ? *settings.options.gate_sigmas * std::sqrt(report.Noise().Trace()) : 0;
  const double speed_mps = Length(history->velocity_mps);
  return moved_m > MostSpeedMps(track, speed_mps, settings) * (report.time_s - history->fix_s) +
                       (IsShip(track) ? kCoarsestStampS : kWorstTimingS) * speed_mps +
                       std::max(kMostScatterM, stated_m);
}

// The radius within which the report must lie, if the target could have got there from a place at
// which it had that velocity. Zero if it could not.
double ReachM(const Track& track, double from_s, Vector2 from_m, Vector2 velocity_mps,
              const Measurement& report, const Settings& settings) {
  const double since_s = report.time_s - from_s;
  const double speed_mps = Length(velocity_mps);
  const double noise_m = *settings.options.gate_sigmas * std::sqrt(report.Noise().Trace());
  const double travel_m =
      MostSpeedMps(track, speed_mps, settings) * since_s + kWorstTimingS * speed_mps + noise_m;
  // The velocity is at worst the mean over the interval before, and so is half of that old.
  const double before_s = track.reports() != nullptr ? track.reports()->fix_interval_s : 0;
  const double stray_m = MostAccelerationMps2(track) * since_s * (since_s + before_s) / 2 + noise_m;
  const Vector2 moved_m = report.position_m - from_m;
  const bool within =
      Length(moved_m) <= travel_m && Length(moved_m - since_s * velocity_mps) <= stray_m;
  return within ? std::min(travel_m, stray_m) : 0;
}

}  // namespace

ReportCheck CheckReport(const Track& track, const Measurement& report, const Sensor& sensor,
                        const Settings& settings) {
  using enum ReportCheck::Verdict;
  if (IsStale(track, report)) return {kRepeat, kNever, report};
  if (IsBeyondAnyNoise(track, report, settings)) return {kWild, 0, report};
  const Measurement timed = WithLearnedNoise(report, track, sensor, settings);
  const HorizontalFilter& filter = track.horizontal;
  const TrackModel& model = track.Model(settings);
  const auto statistics = GateStatisticsOf(filter, track.ObservationOf(timed, settings), model);
  const double since_s = report.time_s - filter.time_s;
  const double moved_m = Length(report.position_m - filter.position) -
                         kPlainSigmas * std::sqrt((filter.pp + timed.Noise()).Trace());
  const double fastest_mps = settings.options.max_speed_mps.value_or(
      report.velocity_mps() ? std::max(model.max_speed_mps, 2 * Length(*report.velocity_mps()))
                            : kFastestTargetMps);
  if (moved_m > kTopSpeedMargin * fastest_mps * since_s && track.hits == 1)
    return {kWild, 0, report};
  if (statistics.gate_distance_squared <= Square(*settings.options.gate_sigmas))
    return {kInGate, statistics.density_per_m2 * VelocityFit(track, report), timed};

  // A radar may have led the track astray since its latest fix, so the report is tried from both.
  double reach_m = ReachM(track, filter.time_s, filter.position, filter.velocity, timed, settings);
  if (const ReportHistory* history = track.reports(); history != nullptr && reach_m == 0)
    reach_m = ReachM(track, history->fix_s, history->fix_m, history->velocity_mps, timed, settings);
  const bool second = track.hits == 1 && reach_m == 0;
  if (second) reach_m = std::max(1.0, fastest_mps * since_s);
  if (reach_m == 0) return {kWild, 0, report};
  return {kSurprise, kSurpriseShare * std::numbers::inv_pi / Square(reach_m), timed,
          second && !report.velocity_mps() && moved_m > 2 * TopSpeedMps(track, settings) * since_s};
}

HorizontalFilter FilterFor(const Track& track, const ReportCheck& check, const Settings& settings) {
  HorizontalFilter filter = track.horizontal;
  if (check.verdict != ReportCheck::Verdict::kSurprise) return filter;
  const double since_s = check.report.time_s - filter.time_s;
  const double off_m = Length(check.report.position_m -
                              filter.PositionAfter(MotionStep(since_s, track.Model(settings))));
  // A change of velocity explains as much of the offset as the target could have made. The rest
  // was an error in the track's position.
  const double before_s = track.reports() != nullptr ? track.reports()->fix_interval_s : 0;
  const double most_mps = track.hits < kFixesOfAKnownSpeed
                              ? kFastestTargetMps
                              : MostAccelerationMps2(track) * (since_s + before_s / 2);
  // A radar's plot may have come just before, and be the one that is off.
  const double over_s = std::max(
      since_s, track.reports() != nullptr ? check.report.time_s - track.reports()->fix_s : 1);
  const double change_mps = since_s > 0 ? std::min(off_m / over_s, most_mps) : 0;
  if (settings.options.filter != FilterKind::kAlpha)
    filter.vv = Widened(filter.vv, Square(change_mps));
  filter.pp = Widened(filter.pp, Square(off_m - change_mps * since_s));
  return filter;
}

std::uint32_t PositionHash(const Measurement& report) {
  const auto mixed = [](std::uint64_t bits) { return (bits ^ bits >> 32) * kGoldenRatio; };
  const std::uint64_t hash = mixed(mixed(std::bit_cast<std::uint64_t>(report.position_m.x)) ^
                                   std::bit_cast<std::uint64_t>(report.position_m.y));
  return hash >> 32 | 1;  // Zero stands for no position.
}

}  // namespace radartrack
