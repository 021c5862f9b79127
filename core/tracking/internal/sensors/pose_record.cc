#include "radartrack/core/tracking/internal/sensors/pose_record.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

// All are chosen by judgement.
//
// So many poses are taken on trust, since the first may have no velocity.
constexpr std::uint32_t kTrustedPoses = 3;
// A pose is wild if it is off by this many times the plots' noise and the poses' usual error,
// beyond where a manoeuvre could have taken the sensor.
constexpr double kWildFactor = 8;
constexpr double kUsualOffFading = 0.98;
// Poses that stay wild for so long are believed.
constexpr double kLongestWildS = 15;
// A heading that has not changed for longer than this is steady, and not stale.
constexpr double kLongestRefreshS = 15;
// Waves swing a ship by this much, to and fro, which is learned as part of its radar's noise.
constexpr double kYawDegPerS = 1;

// What a vehicle can do by speeding up and by turning.
double ManoeuvreMps2(double speed_mps) { return 2 + 0.3 * speed_mps; }

}  // namespace

bool PoseRecord::Accept(double time_s, double since_s, double off_m, double speed_mps,
                        double noise_m) {
  const bool fits =
      good < kTrustedPoses || off_m <= kWildFactor * (noise_m + usual_off_m) +
                                           ManoeuvreMps2(speed_mps) * Square(since_s) / 2;
  // A run of wild poses is believed once it is as long as the run of good ones before it.
  wild = !fits && since_s < std::min(kLongestWildS, time_s - since_s - good_from_s);
  if (wild) return false;
  if (!fits || good == 0) {
    good = 0;
    good_from_s = time_s;
    usual_off_m = 0;
  }
  if (++good > 1)
    usual_off_m =
        std::max(kUsualOffFading * usual_off_m, std::min(off_m, 2 * usual_off_m + noise_m));
  return true;
}

bool PoseRecord::MayChangeBy(double change_mps, double since_s, double speed_mps) const {
  return good <= kTrustedPoses ||
         change_mps <= kWildFactor * (usual_off_m / std::max(since_s, 0.1) +
                                      ManoeuvreMps2(speed_mps) * std::max(since_s, 1.0));
}

void PoseRecord::NoteHeading(double time_s, double turned_deg) {
  if (turned_deg == 0 || time_s == turned_s) return;
  const double since_s = std::min(std::abs(time_s - turned_s), kLongestRefreshS);
  // A turn that follows a steady course began no longer ago than the compass takes to refresh.
  const double turning_s = std::min(since_s, std::max(refresh_s, 1.0));
  // The rate is a mean over about a second, so that a compass's jitter cancels.
  turn_deg_per_s += std::min(turning_s, 1.0) * (turned_deg / turning_s - turn_deg_per_s);
  refresh_s = since_s;
  turned_s = time_s;
}

double PoseRecord::HeadingSigmaDeg(double time_s, double lag_s) const {
  const double age_s = std::abs(time_s - turned_s);
  if (age_s > 1.5 * refresh_s + 1) return 0;
  return std::sqrt(std::max(0.0, Square(turn_deg_per_s) - Square(kYawDegPerS))) * (lag_s + age_s);
}

double PoseRecord::PlaceSigmaM(double since_s, double speed_mps) const {
  return wild ? ManoeuvreMps2(speed_mps) / kWildFactor * Square(since_s) / 2 : 0;
}

}  // namespace radartrack
