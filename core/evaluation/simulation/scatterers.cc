#include "radartrack/core/evaluation/simulation/scatterers.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "radartrack/core/geometry/plane.h"

namespace radartrack::simulation {
namespace {

void AddBodyPoints(const SimulatedSensor& sensor, const Target& target, Random& random,
                   std::vector<Scatterer>& scatterers) {
  const Scattering& scattering = *sensor.scattering;
  const auto add_within = [&](Interval share_of_length) {
    const double ahead_m = (random.Within(share_of_length) - 0.5) * target.size.length_m;
    const double right_m = (random.Unit() - 0.5) * target.size.width_m;
    scatterers.push_back({Scatterer::kBody, target.Beside(ahead_m, right_m),
                          sensor.detection_probability,
                          1 + random.Normal(scattering.limb_speed_share)});
  };
  for (std::uint32_t i = 0; i < scattering.points; ++i) add_within({0, 1});
  if (!scattering.metres_per_plot) return;
  const double stretches =
      std::max(1.0, std::round(target.size.length_m / *scattering.metres_per_plot));
  for (int i = 0; i < stretches; ++i) add_within({i / stretches, (i + 1) / stretches});
}

// The mirror image of `target`, if the line from `eye_m` to it goes through the wall.
std::optional<Target> ImageIn(const Reflector& wall, Vector2 eye_m, Target target) {
  const double width_m = Length(wall.to_m - wall.from_m);
  const Vector2 along = 1 / width_m * (wall.to_m - wall.from_m);
  const Vector2 normal = Clockwise(along);
  const Vector2 eye_from_end_m = eye_m - wall.from_m;
  const Vector2 target_from_end_m = Horizontal(target.position_m) - wall.from_m;
  const double eye_off_m = Dot(eye_from_end_m, normal);
  const double target_off_m = Dot(target_from_end_m, normal);
  if (eye_off_m * target_off_m <= 0) return std::nullopt;
  const double bounce_m = std::lerp(Dot(eye_from_end_m, along), Dot(target_from_end_m, along),
                                    eye_off_m / (eye_off_m + target_off_m));
  if (bounce_m < 0 || bounce_m > width_m) return std::nullopt;

  target.position_m.x -= 2 * target_off_m * normal.x;
  target.position_m.y -= 2 * target_off_m * normal.y;
  target.heading_rad = 2 * std::atan2(along.x, along.y) - target.heading_rad;
  target.turn_rate_radps = -target.turn_rate_radps;
  return target;
}

// Replies lost in mid-beam make two plots at one range, less than a beam's width apart.
Target SplitFrom(Target target, Vector2 eye_m, Random& random) {
  constexpr Interval kSplitDeg = {0.4, 1.5};
  const double side = random.Chance(0.5) ? 1 : -1;
  const Vector2 offset_m = Horizontal(target.position_m) - eye_m;
  const Vector2 split_m =
      eye_m + Length(offset_m) * Direction(AzimuthDeg(offset_m) + side * random.Within(kSplitDeg));
  target.position_m = {split_m.x, split_m.y, target.position_m.z};
  return target;
}

}  // namespace

std::vector<Scatterer> DrawScatterers(const SimulatedSensor& sensor,
                                      std::span<const Target> targets, Random& random) {
  const Vector2 eye_m = Horizontal(sensor.position_m);
  std::vector<Scatterer> scatterers;
  const auto add_ghosts = [&](const Scatterer& real) {
    for (const Reflector& wall : sensor.reflectors) {
      if (const auto image = ImageIn(wall, eye_m, real.point)) {
        scatterers.push_back({Scatterer::kGhost, *image, wall.probability, real.speed_share});
      }
    }
    if (sensor.split_probability > 0) {
      scatterers.push_back({Scatterer::kGhost, SplitFrom(real.point, eye_m, random),
                            sensor.split_probability, real.speed_share});
    }
  };
  std::vector<Scatterer> body;
  for (const Target& target : targets) {
    if (!sensor.scattering) {
      add_ghosts({.point = target});
      continue;
    }
    body.clear();
    AddBodyPoints(sensor, target, random, body);
    scatterers.insert(scatterers.end(), body.begin(), body.end());
    std::ranges::for_each(body, add_ghosts);
  }
  for (const Vector3& post_m : sensor.posts_m) {
    scatterers.push_back({Scatterer::kPost, {.position_m = post_m}, sensor.detection_probability});
  }
  for (const Barrier& barrier : sensor.barriers) {
    for (std::uint32_t i = 0; i < barrier.points; ++i) {
      const Vector2 point_m = barrier.from_m + random.Unit() * (barrier.to_m - barrier.from_m);
      scatterers.push_back(
          {Scatterer::kPost, {.position_m = {point_m.x, point_m.y}}, sensor.detection_probability});
    }
  }
  return scatterers;
}

}  // namespace radartrack::simulation
