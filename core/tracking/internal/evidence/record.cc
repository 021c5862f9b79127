#include "radartrack/core/tracking/internal/evidence/record.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"
#include "radartrack/core/tracking/internal/grouping/stillness.h"

namespace radartrack {
namespace {

constexpr double kIndependentLooksS = 0.3;
// The shares of looks on which a ghost and a target are seen. Tuned.
constexpr double kGhostHitShare = 0.3;
constexpr double kTargetHitShare = 0.72;
// The log odds of a chain, for a track at this share of the usual top speed or above. Tuned.
constexpr double kFastSpeedShare = 0.53;
constexpr double kFastChainLogOdds = 2.2;
// Each second for which a person gives no echo says this much for a room without any, up to the log
// odds below. An echo takes back twice those. Tuned.
constexpr double kEchoFreeLogOddsASecond = 1.5;
constexpr double kMostEchoFreeLogOdds = 6;
// Of a track at rest on a sensor that has shown scenery elsewhere. Tuned.
constexpr double kSceneryPrior = 2;
// Points bunch by chance more often than a map of clutter says. A few in a row are as likely to be
// such a bunch as a target: so many on a sensor that is grouped, and so many in a list. Tuned.
constexpr double kPointsOfABunch = 4.5;
constexpr double kObjectsOfABunch = 2.5;
// A sensor whose plots reach farther than this is not known to be in a room.
constexpr double kLargeRoomM = 12;
// Fixed echoes stay for thousands of looks, so that sooner or later noise makes each seem to move.
constexpr double kMovedSigmas = 8;

}  // namespace

double WorthOfALook(const Sensor& sensor) {
  return std::min(1.0, sensor.period_s() / kIndependentLooksS);
}

void CountLook(Candidacy& candidacy, bool hit, const Sensor& sensor) {
  const double evidence = hit ? std::log(kTargetHitShare / kGhostHitShare)
                              : std::log((1 - kTargetHitShare) / (1 - kGhostHitShare));
  candidacy.steadiness = std::max(0.0, candidacy.steadiness + WorthOfALook(sensor) * evidence);
}

double SmoothnessRatio(Candidacy& candidacy, const Measurement& plot, const Sensor& sensor) {
  const double step_mps =
      plot.range_rate_mps - std::exchange(candidacy.range_rate_mps, plot.range_rate_mps);
  const double variance = 2 * plot.range_rate_variance +
                          Square(TargetClass::Of(sensor.kind()).sudden_mps2 * sensor.period_s());
  return std::clamp(4 * std::exp(-Misfit(Square(step_mps) / variance)), kFoldedRangeRate, 1.0);
}

void CountEchoFreeLook(const Track& person, Sensor& sensor) {
  // Only what moves has echoes that a radar keeps.
  const double worth = std::min(1.0, Square(Length(person.horizontal.velocity) /
                                            TargetClass::Of(Motion::kPeople).typical_speed_mps));
  sensor.echo_free_log_odds =
      std::min(kMostEchoFreeLogOdds,
               sensor.echo_free_log_odds + worth * kEchoFreeLogOddsASecond * sensor.period_s());
}

void CountEcho(Sensor& sensor) {
  // A room that gave echoes a minute ago may have changed since.
  sensor.echo_free_log_odds =
      std::max(-60 * kEchoFreeLogOddsASecond, sensor.echo_free_log_odds - 2 * kMostEchoFreeLogOdds);
}

double ChainLogOdds(const Track& track, double steadiness, const TargetClass& usual) {
  const double speeds = Length(track.horizontal.velocity) / usual.max_speed_mps;
  if (speeds <= 1 && usual.usual_speed_share == 1) return kImpossible;
  return kFastChainLogOdds *
             (std::min(1.0, Square(speeds / (kFastSpeedShare * usual.usual_speed_share))) +
              (speeds > 1 ? 1 : 0)) -
         std::max(steadiness, track.existence.LogOdds() - kFastChainLogOdds);
}

double BunchLogOdds(const Track& track, const Sensor& sensor) {
  if (!sensor.surroundings().has_scenery || !(sensor.groups() || sensor.surroundings().indoors))
    return kImpossible;
  return (sensor.groups() ? kPointsOfABunch : kObjectsOfABunch) - track.hits * track.PlotsALook();
}

double SceneryLogOdds(const Track& track, const Sensor& sensor, const Settings& settings) {
  // A list of objects has its parked cars too. But in a room, a lone echo at rest is furniture.
  const bool in_a_room = sensor.surroundings().indoors && sensor.reach_m() < kLargeRoomM;
  if (!SuppressesScenery(sensor, settings) || !(sensor.groups() || in_a_room) ||
      track.echo() == nullptr || track.echo()->rest.moved_s > 0)
    return kImpossible;
  const double share = track.echo()->rest.still_share;
  return std::log((share + 0.01) / (1.01 - share)) + (SeesScenery(sensor) ? kSceneryPrior : 0);
}

double TooSlowLogOdds(const Track& track, const Settings& settings) {
  if (settings.options.min_speed_mps == 0) return kImpossible;
  return kMovedSigmas - (track.echo() != nullptr ? track.echo()->moved_sigmas : 0);
}

}  // namespace radartrack
