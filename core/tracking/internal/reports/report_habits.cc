#include "radartrack/core/tracking/internal/reports/report_habits.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/tracking/internal/reports/report_check.h"

namespace radartrack {
namespace {

// AIS reports every 3 minutes at anchor, and every 30 s at the slowest under way (ITU-R M.1371).
constexpr double kAisAtRestS = 180;
constexpr double kAisUnderWayS = 30;
constexpr double kAisUnderWayMps = 1.5;

// The rest are chosen by judgement, and checked on recorded ADS-B and AIS.
//
// A track coasts after so many intervals and seconds, and leaves the picture after so many.
constexpr double kOverdueIntervals = 2;
constexpr double kOverdueS = 1;
constexpr double kSilentIntervals = 3;
constexpr double kSilentS = 1;
// A target that has come back from a pause is waited for this many times as long, if the pause
// was no longer than the second of these. It is forgotten over so many reports.
constexpr double kPauseMargin = 1.25;
constexpr double kLongestPauseS = 30;
constexpr double kPauseMemory = 200;
constexpr double kLongestIntervalS = 3600;
// Repeats keep a track on the picture for this long after its latest fix.
constexpr double kLongestStaleS = 600;
// So many positions are remembered. A satellite's copy of a ship's report may come minutes late.
constexpr std::size_t kAircraftPositions = 32;
constexpr std::size_t kShipPositions = 128;
// The errors are averaged over this many reports, of a track and of a sensor.
constexpr double kErrorMemory = 40;
constexpr double kSensorMemory = 100;
constexpr double kScatterMemoryS = 300;
// An innovation that this share of a sudden manoeuvre could cause says little of those errors.
// Along an aircraft's course it is the second share of that, since aircraft turn far more than they
// change speed.
constexpr double kUsualSwerveShare = 0.3;
constexpr double kAircraftSurgeShare = 0.05;
constexpr double kLeastTimingS = 0.01;
constexpr double kUsualTimingS = 0.2;
constexpr double kMostTimingS = 20;
// A reported velocity agrees with a target's way if it is off by no more than this share of it.
constexpr double kWrongWayShare = 0.25;
constexpr double kWayFading = 0.85;

// What one report says of the variance of an error, as a step of Fisher's scoring.
//
// A manoeuvre leaves an innovation that lasts. An error is new with each report, and so shows in
// the `change` of the innovation. That says little where the `prediction` is unsure, as it is
// between reports that are far apart. `noise` is the variance of the report's other errors, and
// `least` one that is usual enough to be looked for even while the estimate is far below it.
struct Scoring {
  Scoring(double variance, double change, double noise, double prediction, double least = 0) {
    const double expected = variance + noise + prediction;
    weight = Square((variance + noise + least) / (expected + least));
    seen = variance + std::min(Square(change) / 2, Square(kPlainSigmas) * expected) - expected;
  }
  double Revised(double before, double memory) const {
    return before + weight * (seen - before) / memory;
  }

  double weight = 0;
  double seen = 0;
};

}  // namespace

void NoteHeard(ReportHistory& history, const Track& track, const Measurement& report,
               const Sensor& sensor) {
  if (history.fixes > 0 && report.time_s > history.fix_s + kLongestStaleS &&
      PositionHash(report) == history.positions.front() && track.horizontal.time_s < report.time_s)
    return;
  const double gap_s = history.overdue_s > 0 ? report.time_s - history.heard_s : 0;
  // Reports come in bursts, so the interval rises at once and falls slowly. One silence is no
  // habit.
  const double usual_s = history.interval_s;
  history.interval_s =
      std::min(kLongestIntervalS, usual_s == 0      ? gap_s
                                  : gap_s > usual_s ? std::min(gap_s, 2 * usual_s + 1)
                                                    : 0.8 * usual_s + 0.2 * gap_s);
  const double expected_s = std::max<double>(
      NominalIntervalS(track), history.interval_s > 0 ? history.interval_s : sensor.period_s());
  history.heard_s = report.time_s;
  history.overdue_s = kOverdueIntervals * expected_s + kOverdueS;
  history.pause_s =
      std::max(history.pause_s * (1 - 1 / kPauseMemory), std::min(gap_s, kLongestPauseS));
  history.silent_s =
      std::max(kSilentIntervals * expected_s + kSilentS, kPauseMargin * history.pause_s);
}

void LearnErrors(ReportHistory& history, const Track& track, const Measurement& report,
                 Sensor& sensor, const Settings& settings) {
  HorizontalFilter filter = track.horizontal;
  const double speed_mps = Length(filter.velocity);
  const bool moves = Square(speed_mps) > Square(kPlainSigmas) * filter.vv.Trace() && speed_mps > 0;
  const Vector2 course = moves ? (1 / speed_mps) * filter.velocity : Vector2{0, 1};
  const double since_s = report.time_s - filter.time_s;
  const double swerve_m =
      kUsualSwerveShare * filter.manoeuvre.sudden_mps2(track.Model(settings)) * Square(since_s) / 2;
  filter.PredictTo(report.time_s, track.Model(settings));
  const double surge_m = track.mmsi() == Codes::kNone ? kAircraftSurgeShare * swerve_m : swerve_m;
  filter.pp = filter.pp + Covariance2::FromAxes(course, Square(surge_m), Square(swerve_m));
  const Vector2 off_m = report.position_m - filter.position;
  const double memory = std::min(history.fixes + 2.0, kErrorMemory);
  const double noise_m2 = report.across_variance_m2;

  const double aside_m = Dot(Clockwise(course), off_m);
  const Scoring scatter(history.scatter_m2, aside_m - std::exchange(history.aside_m, aside_m),
                        noise_m2, filter.pp.Along(Clockwise(course)));
  history.scatter_m2 =
      std::max(0.0, scatter.Revised(history.scatter_m2, memory)) / (1 + since_s / kScatterMemoryS);
  if (!moves) return;

  const double lead_s = Dot(course, off_m) / speed_mps;
  const Scoring timing(history.timing_variance_s2, lead_s - std::exchange(history.lead_s, lead_s),
                       (noise_m2 + history.scatter_m2) / Square(speed_mps),
                       filter.pp.Along(course) / Square(speed_mps), Square(kUsualTimingS));
  const auto revised = [&](double before_s2, double reports) {
    return std::clamp(timing.Revised(before_s2, reports), Square(kLeastTimingS),
                      Square(kMostTimingS));
  };
  history.timing_variance_s2 = revised(history.timing_variance_s2, memory);
  sensor.reporting.timing_variance_s2 = revised(sensor.reporting.timing_variance_s2, kSensorMemory);
}

void NoteWild(ReportHistory& history, const Track& track, const Measurement& report) {
  const HorizontalFilter& filter = track.horizontal;
  const double off_m = Length(report.position_m - filter.position -
                              (report.time_s - filter.time_s) * filter.velocity);
  if (off_m > kMostScatterM) return;
  const double noise_m2 = report.across_variance_m2 + history.scatter_m2;
  history.scatter_m2 += std::min(Square(off_m) / 8, 3 * noise_m2);
}

bool CheckVelocity(ReportHistory& history, const Measurement& report, Sensor& sensor) {
  const std::optional<Vector2> now_mps = report.velocity_mps();
  const std::optional<Vector2> before_mps = std::exchange(history.reported_mps, now_mps);
  if (!now_mps) return false;
  const Vector2 moved_m = report.position_m - history.fix_m;
  const Vector2 said_m =
      (report.time_s - history.fix_s) / 2 * (*now_mps + before_mps.value_or(*now_mps));
  if (history.fixes == 0) return true;
  // The errors of positions cancel in these sums, and those of velocities add up.
  history.way_m = kWayFading * history.way_m + std::max(Length(moved_m), Length(said_m));
  history.unreported_m = kWayFading * history.unreported_m + moved_m - said_m;
  const double noise_m =
      kUnusualSigmas * std::sqrt(report.Noise().Trace() + 2 * history.scatter_m2 +
                                 history.timing_variance_s2 * Dot(*now_mps, *now_mps));
  history.trusts_velocity =
      Length(history.unreported_m) <= std::max(kWrongWayShare * history.way_m, noise_m);
  // Over a way that is short beside its noise, a wrong velocity would agree too.
  if (kWrongWayShare * history.way_m > noise_m) {
    std::int32_t& count = sensor.reporting.false_velocities;
    count = std::clamp(count + (history.trusts_velocity ? -1 : 1), -1000, 1000);
  }
  return history.trusts_velocity;
}

void NoteFix(ReportHistory& history, const Track& track, const Measurement& report) {
  history.fix_interval_s = history.fixes++ > 0 ? report.time_s - history.fix_s : 0;
  history.fix_s = report.time_s;
  history.fix_m = report.position_m;
  history.velocity_mps = track.horizontal.velocity;
  if (history.positions.size() >=
      (track.mmsi() != Codes::kNone ? kShipPositions : kAircraftPositions))
    history.positions.pop_back();
  history.positions.insert(history.positions.begin(), PositionHash(report));
}

double NominalIntervalS(const Track& track) {
  if (track.mmsi() == Codes::kNone) return 0;
  return Length(track.horizontal.velocity) < kAisUnderWayMps ? kAisAtRestS : kAisUnderWayS;
}

}  // namespace radartrack
