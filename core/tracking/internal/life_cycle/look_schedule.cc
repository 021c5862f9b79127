#include "radartrack/core/tracking/internal/life_cycle/look_schedule.h"
#include "radartrack/core/tracking/internal/reports/report_habits.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

// In scans. The first allows for the uneven timing of recorded radars.
constexpr double kRotationJitter = 0.03;
constexpr double kSoonestReturn = 0.15;

// The sensor's probability of detection is worth this many looks at a track's own. Tuned.
constexpr double kDetectionPriorLooks = 50;
// The share of a target's reports that come before they are overdue.
constexpr double kPunctualShare = 0.95;
constexpr int kBlindAfterMisses = 2;
constexpr int kMaxLooksAtOnce = 32;

// The most, in turns, by which a target's own motion can bring its next plot forward or back.
double Drift(const Track& track, double range_m, const Sensor& sensor, const Settings& settings) {
  if (!sensor.rotating()) return 0;
  const Vector2 velocity_mps = track.horizontal.velocity;
  const double speed_mps = track.hits == 1 ? track.Model(settings).max_speed_mps
                                           : std::abs(velocity_mps.x) + std::abs(velocity_mps.y);
  const double travel_m = speed_mps * sensor.period_s();
  return travel_m >= range_m ? 0.5 : travel_m / (4 * range_m);
}

// When the track will have passed beyond the sensor's range, if that is before `due_s`.
double OrExit(double due_s, double now_s, const Track& track, const Sensor& sensor) {
  const auto& max_range_m = sensor.config().max_range_m;
  if (!max_range_m || !track.established()) return due_s;
  const HorizontalFilter& filter = track.horizontal;
  const auto offset_m = [&](double time_s) {
    return filter.position + (time_s - filter.time_s) * filter.velocity - sensor.PositionAt(time_s);
  };
  const Vector2 then_m = offset_m(due_s);
  if (Dot(then_m, then_m) <= Square(*max_range_m)) return due_s;
  const double inside_m = *max_range_m - Length(offset_m(now_s));
  const double beyond_m = Length(then_m) - *max_range_m;
  if (inside_m <= 0) return due_s;
  return now_s +
         (due_s - now_s) * std::min(1.0, kRotationJitter + inside_m / (inside_m + beyond_m));
}

// How long a sensor may take to report the track again. Without a scan, reports come unevenly.
double ReportInterval(const Track& track, const Sensor& sensor) {
  if (sensor.scan.scans) return sensor.period_s();
  return kOverdueScans * std::max(sensor.period_s(), NominalIntervalS(track) / 2);
}

// A faint target is missed more often than its sensor's others, and each miss then says less.
double OwnDetectionProbability(const Track& track, const Sensor& sensor) {
  const double usual = sensor.detection_probability();
  const double looks = track.looks_taken - track.misses;
  return std::min(usual,
                  (track.hits + kDetectionPriorLooks * usual) / (looks + kDetectionPriorLooks));
}

bool Heard(const Sensor& sensor, const Look& look) {
  return !sensor.scan.provisional && sensor.last_heard_s >= look.due_s - 0.75 * sensor.period_s();
}

// Whether a sensor other than `look`'s is still giving the track plots.
bool SeenByAnother(const Track& track, const Look& look, std::span<const Sensor> sensors) {
  return std::ranges::any_of(track.looks.all(), [&](const Look& other) {
    return &other != &look && other.open() && other.misses < kBlindAfterMisses &&
           !sensors[other.sensor].silent;
  });
}

// Takes the look of a sensor with no scan at a track that reports by itself. Returns whether that
// is a miss. The look closes once the target has been silent for too long.
bool AwaitReport(Track& track, Look& look, Vector2 position_m, double now_s,
                 std::span<const Sensor> sensors) {
  ReportHistory& history = *track.reports();
  look.due_s = history.heard_s + history.overdue_s;
  if (now_s < look.due_s) return false;
  if (!sensors[look.sensor].Covers(position_m, now_s)) history.silent_s = history.overdue_s;
  const bool missed = !SeenByAnother(track, look, sensors);
  // Reports may stop while a radar holds the target, but more often the target has gone.
  if (track.horizontal.time_s <= history.heard_s) {
    track.existence = track.existence.Aged(EndingProbability(sensors[look.sensor]));
    track.existence.Observe(kPunctualShare, 0);
  }
  ++look.misses;
  track.misses += missed ? 1 : 0;
  look.due_s = std::min(now_s + history.overdue_s, history.heard_s + history.silent_s);
  if (track.Reporting(now_s)) return missed;
  look = {};
  if (missed) track.existence.Hide();
  return missed;
}

// Finds a sensor for a track that has left the coverage of all that have seen it.
bool HandOver(Track& track, Vector2 position_m, double now_s, std::span<const Sensor> sensors) {
  for (std::uint32_t i = 0; i < sensors.size(); ++i) {
    if (sensors[i].silent || !sensors[i].Covers(position_m, now_s)) continue;
    track.looks.Expect(i, now_s + sensors[i].period_s());
    return true;
  }
  return false;
}

}  // namespace

LookWindow NextLook(const Track& track, const Measurement& plot, const Sensor& sensor,
                    const Settings& settings) {
  const double period_s = sensor.period_s();
  if (!sensor.scan.scans) {
    const ReportHistory* history = track.reports();
    return {plot.time_s, plot.time_s + (history != nullptr ? history->overdue_s
                                                           : ReportInterval(track, sensor))};
  }
  if (!sensor.rotating()) {
    return {plot.time_s + sensor.frame_gap_s(),
            OrExit(plot.time_s + (1 + kFrameJitter) * period_s, plot.time_s, track, sensor)};
  }
  const double drift = Drift(track, plot.ground_range_m, sensor, settings);
  // The gate opens again once the beam has left it, so that an antenna may speed up. Near the radar
  // a gate spans a wide angle.
  const double gate_m = kGateSigmas * track.along.innovation_sigma_m +
                        (sensor.groups() ? sensor.shape().length_m / 2 : 0);
  const double beyond = kSoonestReturn + gate_m / (2 * plot.ground_range_m + 1e-3);
  return {
      plot.time_s + std::min(beyond, std::max(kSoonestReturn, 0.6 - drift)) * period_s,
      OrExit(plot.time_s + (1 + kRotationJitter + drift) * period_s, plot.time_s, track, sensor)};
}

LookOutcome TakeLooks(Track& track, double now_s, std::span<const Sensor> sensors,
                      const Settings& settings) {
  const HorizontalFilter& filter = track.horizontal;
  const Vector2 position_m = filter.position + (now_s - filter.time_s) * filter.velocity;
  LookOutcome outcome;
  for (int taken = 0; track.looks.due_s() <= now_s; ++taken) {
    Look& look = track.looks.Next();
    const Sensor& sensor = sensors[look.sensor];
    if (track.reports() != nullptr && !sensor.scan.scans) {
      outcome.missed |= AwaitReport(track, look, position_m, now_s, sensors);
      continue;
    }
    if (!sensor.Covers(position_m, now_s)) {
      const std::uint32_t last_sensor = look.sensor;
      look = {};
      if (track.looks.due_s() != kNever || HandOver(track, position_m, now_s, sensors)) continue;
      track.looks.Expect(last_sensor, now_s + sensor.period_s());
      track.existence.Hide();
      outcome.covered = false;
      break;
    }
    const bool telling = Heard(sensor, look) && look.misses < kBlindAfterMisses;
    ReportHistory* history = track.reports();
    const bool reported = history != nullptr && now_s < history->heard_s + history->overdue_s;
    if ((telling || !SeenByAnother(track, look, sensors)) && !reported) {
      track.existence = track.existence.Aged(EndingProbability(sensor));
      track.existence.Observe(OwnDetectionProbability(track, sensor), 0);
      ++track.misses;
      ++track.looks_taken;
      outcome.missed = true;
      // Overdue reports are no longer waited for once a radar has looked in vain too.
      if (history != nullptr) history->silent_s = history->overdue_s;
    }
    ++look.misses;
    const double drift =
        Drift(track, Length(position_m - sensor.PositionAt(now_s)), sensor, settings);
    look.due_s = (taken < kMaxLooksAtOnce ? look.due_s : now_s) +
                 (1 + drift) * ReportInterval(track, sensor);
    if (look.due_s > now_s) look.due_s = OrExit(look.due_s, now_s, track, sensor);
  }
  return outcome;
}

}  // namespace radartrack
