#include "radartrack/core/tracking/internal/evidence/record.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"

namespace radartrack {
namespace {

constexpr double kIndependentLooksS = 0.3;
// The shares of looks on which a ghost and a target are seen. Tuned.
constexpr double kGhostHitShare = 0.35;
constexpr double kTargetHitShare = 0.75;
// The log odds of a chain, for a track at this share of the usual top speed or above. Tuned.
constexpr double kFastSpeedShare = 0.53;
constexpr double kFastChainLogOdds = 2.2;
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

double ChainLogOdds(const Track& track, double steadiness, const Settings& settings) {
  const MotionPreset& motion = settings.motion;
  if (!motion.shape.extended || motion.usual_speed_share == 1) return kImpossible;
  const double fast_mps = kFastSpeedShare * motion.usual_speed_share * motion.max_speed_mps;
  return kFastChainLogOdds * std::min(1.0, Square(Length(track.horizontal.velocity) / fast_mps)) -
         steadiness;
}

double FurnitureLogOdds(const Track& track, const Settings& settings) {
  if (!settings.motion.shape.indoors || track.echo() == nullptr) return kImpossible;
  const double creeping = track.echo()->creeping_share();
  return std::log((creeping + 0.01) / (1.01 - creeping)) - 1;
}

double TooSlowLogOdds(const Track& track, const Settings& settings) {
  if (settings.options.min_speed_mps == 0) return kImpossible;
  return kMovedSigmas - (track.echo() != nullptr ? track.echo()->moved_sigmas : 0);
}

}  // namespace radartrack
