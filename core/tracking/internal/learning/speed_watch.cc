#include "radartrack/core/tracking/internal/learning/speed_watch.h"
#include <algorithm>
#include <tuple>
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

constexpr std::uint32_t kPlotsOfALine = 7;
// A step may differ from the mean of those before by this share, besides the noise.
constexpr double kProbeStepShare = 0.15;
// Nothing that a sensor with quick frames watches is faster than the first, and no aircraft than
// the second.
constexpr double kFastestNearbyMps = 70;
constexpr std::uint32_t kHitsForASpeed = 6;

}  // namespace

void SpeedWatch::Add(const Slice& slice, std::span<const Match> matches, const Network& network,
                     SceneContext& scene) {
  TrafficSurvey& traffic = scene.traffic;
  unexplained_.clear();
  for (std::uint32_t i = 0; i < slice.settled; ++i) {
    const Track* track = matches[i].slot != kNoSlot ? &network.tracks[matches[i].slot] : nullptr;
    if (track == nullptr || !track->established()) {
      if (slice.plots[i].plot_count > 0) unexplained_.push_back(i);
    } else if (track->hits >= kHitsForASpeed && !traffic.sped_up) {
      const HorizontalFilter& filter = track->horizontal;
      traffic.AddTrack(slice.plots[i].time_s,
                       Length(filter.velocity) - std::sqrt(filter.vv.Trace()),
                       slice.plots[i].ground_range_m,
                       slice.plots[i].has_altitude || slice.plots[i].codes.mode_a != Codes::kNone ||
                           slice.plots[i].codes.address < Codes::kMmsi);
    }
  }
  if (scene.settings.motion.max_speed_mps >= PresetFor(Motion::kAir).max_speed_mps) return;
  for (Probe& probe : probes_) {
    if (probe.plots > 0) Follow(probe, slice, network.sensors[probe.sensor], scene);
    if (probe.plots > 0 || unexplained_.empty()) continue;
    // Steps of a large prime pick evenly, and in no step with the plots' order.
    const Measurement& plot = slice.plots[unexplained_[(turn_ += 7919) % unexplained_.size()]];
    probe = {plot.sensor, 1, plot.time_s, plot.position_m, plot.time_s, plot.position_m};
  }
}

void SpeedWatch::Follow(Probe& probe, const Slice& slice, const Sensor& sensor,
                        SceneContext& scene) const {
  const double period_s = sensor.period_s();
  const double fastest_mps = period_s <= TrafficSurvey::kQuickScanS
                                 ? kFastestNearbyMps
                                 : PresetFor(Motion::kAir).max_speed_mps;
  const Vector2 velocity_mps =
      probe.plots > 1 ? (1 / (probe.latest_s - probe.first_s)) * (probe.latest_m - probe.first_m)
                      : Vector2{};
  const Measurement* best = nullptr;
  double best_m = kNever;
  for (const std::uint32_t i : unexplained_) {
    const Measurement& plot = slice.plots[i];
    const double interval_s = plot.time_s - probe.latest_s;
    if (plot.sensor != probe.sensor || interval_s < 0.8 * period_s) continue;
    const double off_m = Length(plot.position_m - probe.latest_m - interval_s * velocity_mps);
    const double noise_m =
        kPlainSigmas * std::sqrt(plot.along_variance_m2 + plot.across_variance_m2);
    const double allowed_m =
        noise_m +
        interval_s * (probe.plots > 1 ? kProbeStepShare * Length(velocity_mps) : fastest_mps);
    if (off_m <= allowed_m && off_m < best_m) std::tie(best, best_m) = std::pair(&plot, off_m);
  }
  if (best == nullptr) {
    if (slice.end_s > probe.latest_s + 1.3 * period_s) probe.plots = 0;
    return;
  }
  probe.latest_s = best->time_s;
  probe.latest_m = best->position_m;
  if (++probe.plots < kPlotsOfALine) return;
  probe.plots = 0;
  // A line that is short beside the noise may be a walk through a cloud of points.
  const double length_m = Length(probe.latest_m - probe.first_m);
  const double noise_m =
      kPlotsOfALine * std::sqrt(best->along_variance_m2 + best->across_variance_m2);
  const double speed_mps = length_m / (probe.latest_s - probe.first_s);
  if (length_m > 2 * noise_m && speed_mps > 1.3 * scene.settings.motion.max_speed_mps)
    scene.traffic.AddUntracked(probe.latest_s, speed_mps, period_s);
}

}  // namespace radartrack
