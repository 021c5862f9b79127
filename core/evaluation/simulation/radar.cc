#include "radartrack/core/evaluation/simulation/radar.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/evaluation/simulation/scatterers.h"
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack::simulation {
namespace {

constexpr double kPlotsPerPatch = 2;
constexpr double kPatchRadiusShare = 0.025;  // Of the sensor's range.

// An offset from the sensor, as distances to its right, along its boresight and above that.
Vector3 OnOwnAxes(const Vector3& offset_m, const SimulatedSensor& sensor) {
  const Vector2 ahead = Direction(sensor.heading_deg);
  const double ahead_m = Dot(Horizontal(offset_m), ahead);
  const double tilt_rad = sensor.tilt_deg * kRadiansPerDegree;
  return {Dot(Horizontal(offset_m), Clockwise(ahead)),
          ahead_m * std::cos(tilt_rad) - offset_m.z * std::sin(tilt_rad),
          ahead_m * std::sin(tilt_rad) + offset_m.z * std::cos(tilt_rad)};
}

}  // namespace

Radar::Radar(const Scenario& scenario, std::size_t index, const Random& random)
    : Observer(scenario, index),
      phase_turns_(0.37 * index + (sensor_.rotating ? 0 : 0.5)),
      max_clutter_speed_mps_(SpeedLimitMps(scenario.traffic.motion) / 2),
      random_(random),
      fault_random_(Random(random).Fork()) {
  for (std::uint32_t i = 0; i < sensor_.clutter_patches; ++i) {
    patches_m_.push_back(DrawClutter(sensor_.position_m, sensor_.max_range_m / 2, 0).position_m);
  }
}

template <typename Look>
void Radar::ForEachLook(const Target& target, double start_s, double end_s,
                        const Look& look) const {
  // How many turns the beam is ahead of the target. A look is when that is a whole number.
  double first = start_s / sensor_.scan_period_s + phase_turns_;
  double last = end_s / sensor_.scan_period_s + phase_turns_;
  if (sensor_.rotating) {
    const Vector3 from_m = site_.Offset(target.position_m);
    const Vector3 to_m = site_.Offset(target.After(end_s - start_s).position_m);
    const double from_turns = std::atan2(from_m.x, from_m.y) / kFullTurnRad;
    first -= from_turns;
    last -= from_turns + std::remainder(std::atan2(to_m.x, to_m.y) / kFullTurnRad - from_turns, 1);
  }
  for (auto turn = static_cast<std::int64_t>(std::ceil(first)); turn < last; ++turn) {
    look(Rounded(std::lerp(start_s, end_s, (turn - first) / (last - first)), 1e4));
  }
}

void Radar::Observe(std::span<const Target> targets, double start_s, double end_s,
                    std::vector<Echo>& echoes) {
  const std::ptrdiff_t earlier = std::ssize(echoes);
  if (!sensor_.scattering) ObservePointTargets(targets, start_s, end_s, echoes);
  ObserveScatterers(targets, start_s, end_s, echoes);
  ObserveClutter(start_s, end_s, echoes);
  const auto too_slow = [&](const Echo& echo) {
    const auto& rate_mps = echo.plot.range_rate_mps;
    return rate_mps && std::abs(*rate_mps) < sensor_.min_range_rate_mps;
  };
  echoes.erase(std::remove_if(echoes.begin() + earlier, echoes.end(), too_slow), echoes.end());
}

void Radar::ObservePointTargets(std::span<const Target> targets, double start_s, double end_s,
                                std::vector<Echo>& echoes) {
  missed_.resize(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    ForEachLook(targets[i], start_s, end_s, [&](double time_s) {
      const Target target = Relative(targets[i].After(time_s - start_s), time_s);
      if (!Covers(target) || !Detects(i)) return;
      Echo& echo = echoes.emplace_back(Measure(target, time_s, random_));
      echo.origin = target.id;
      Identify(target, echo.plot, random_);
    });
  }
}

void Radar::ObserveScatterers(std::span<const Target> targets, double start_s, double end_s,
                              std::vector<Echo>& echoes) {
  for (const Scatterer& scatterer : DrawScatterers(sensor_, targets, fault_random_)) {
    ForEachLook(scatterer.point, start_s, end_s, [&](double time_s) {
      Target point = Relative(scatterer.point.After(time_s - start_s), time_s);
      if (!Covers(point) || !fault_random_.Chance(scatterer.probability)) return;
      point.speed_mps *= scatterer.speed_share;
      Echo& echo = echoes.emplace_back(Measure(point, time_s, fault_random_));
      if (scatterer.kind == Scatterer::kBody) echo.origin = point.id;
      if (scatterer.kind != Scatterer::kPost) Identify(point, echo.plot, fault_random_);
    });
  }
}

void Radar::ObserveClutter(double start_s, double end_s, std::vector<Echo>& echoes) {
  // Each piece of clutter lasts for one look, and their number in each scan is Poisson.
  const auto scatter = [&](const Vector3& centre_m, double radius_m, double speed_mps,
                           double per_scan) {
    const double period_s = sensor_.scan_period_s;
    const double parts = std::ceil((end_s - start_s) / period_s - 1e-6);
    for (int part = 0; part < parts; ++part) {
      for (double left = per_scan; (left -= random_.Exponential(1)) > 0;) {
        const Target clutter = DrawClutter(centre_m, radius_m, speed_mps);
        ForEachLook({.position_m = clutter.position_m}, std::lerp(start_s, end_s, part / parts),
                    std::lerp(start_s, end_s, (part + 1) / parts),
                    [&](double time_s) { echoes.push_back(Measure(clutter, time_s, random_)); });
      }
    }
  };
  scatter(sensor_.position_m, sensor_.clutter_range_m.value_or(sensor_.max_range_m),
          max_clutter_speed_mps_, sensor_.false_plots_per_scan);
  for (const Vector3& patch_m : patches_m_) {
    scatter(patch_m, kPatchRadiusShare * sensor_.max_range_m, 0, kPlotsPerPatch);
  }
}

bool Radar::Detects(std::size_t index) {
  const double miss_probability = std::lerp(1 - sensor_.detection_probability,
                                            missed_[index] ? 1 : 0, sensor_.miss_correlation);
  missed_[index] = random_.Chance(miss_probability);
  return !missed_[index];
}

Target Radar::DrawClutter(const Vector3& centre_m, double radius_m, double max_speed_mps) {
  const double bearing_rad = random_.Angle();
  const double distance_m = random_.Radius(radius_m);
  const double max_height_m = sensor_.height == HeightReport::kElevation ? 0.1 * distance_m : 0;
  return {.position_m = {centre_m.x + distance_m * std::sin(bearing_rad),
                         centre_m.y + distance_m * std::cos(bearing_rad),
                         random_.Within({0, max_height_m})},
          .heading_rad = random_.Angle(),
          .speed_mps = random_.Within({0, max_speed_mps})};
}

Echo Radar::Measure(const Target& target, double time_s, Random& random) const {
  const auto noisy = [&](double value, double sigma, double parts) {
    return Rounded(value + random.Normal(sigma), parts);
  };
  const Vector3 offset_m = site_.Offset(target.position_m);
  const double range_m = std::hypot(offset_m.x, offset_m.y, offset_m.z);
  const bool has_elevation = sensor_.height == HeightReport::kElevation;
  Echo echo = EchoAt(time_s);
  echo.azimuth_rad = std::atan2(-offset_m.x, -offset_m.y) + kFullTurnRad / 2;
  if (sensor_.cartesian) {
    const Vector3 at_m = sensor_.own_axes ? OnOwnAxes(offset_m, sensor_) : target.position_m;
    CartesianPosition position{noisy(at_m.x, sensor_.sigma_range_m, 100),
                               noisy(at_m.y, sensor_.sigma_range_m, 100)};
    if (has_elevation) position.z_m = noisy(at_m.z, sensor_.sigma_altitude_m, 100);
    echo.plot.position = position;
  } else {
    const SimulatedBias bias = BiasAt(time_s);
    PolarPosition position{std::abs(noisy(range_m + bias.range_m, sensor_.sigma_range_m, 100)),
                           noisy(echo.azimuth_rad / kRadiansPerDegree + bias.azimuth_deg,
                                 sensor_.sigma_azimuth_deg, 1e4)};
    position.azimuth_deg = Rounded(WrapDeg(position.azimuth_deg), 1e4);
    if (has_elevation) {
      const double elevation_deg =
          std::atan2(offset_m.z, std::hypot(offset_m.x, offset_m.y)) / kRadiansPerDegree;
      position.elevation_deg =
          std::clamp(noisy(elevation_deg, sensor_.sigma_elevation_deg, 1e4), -90.0, 90.0);
    }
    echo.plot.position = position;
  }
  if (sensor_.sigma_range_rate_mps) {
    const Vector3 velocity = RelativeVelocity(site_.Velocity(target));
    const double outward =
        velocity.x * offset_m.x + velocity.y * offset_m.y + velocity.z * offset_m.z;
    echo.plot.range_rate_mps =
        noisy(range_m > 0 ? outward / range_m : 0, *sensor_.sigma_range_rate_mps, 1e3);
  }
  return echo;
}

}  // namespace radartrack::simulation
