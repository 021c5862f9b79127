#include "radartrack/core/tracking/internal/sensors/reflectors.h"
#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack {
namespace {

constexpr std::size_t kMostReflectors = 64;
constexpr double kSameFacingDeg = 2.5;
constexpr double kWidestSectorDeg = 15;
constexpr double kSameDetourM = 300;

double Between(double from_deg, double to_deg) { return std::remainder(to_deg - from_deg, 360); }

}  // namespace

const Reflectors::Reflector* Reflectors::Add(Vector2 ghost_m, Vector2 target_m,
                                             std::uint64_t target_id, double time_s) {
  const double azimuth_deg = AzimuthDeg(ghost_m);
  const double sum_deg = azimuth_deg + AzimuthDeg(target_m);
  const double detour_m = Length(ghost_m) - Length(target_m);
  auto reflector = std::ranges::find_if(known, [&](const Reflector& other) {
    return std::abs(Between(other.azimuth_sum_deg, sum_deg)) < kSameFacingDeg &&
           std::abs(Between(other.azimuth_deg, azimuth_deg)) < kWidestSectorDeg &&
           std::abs(other.detour_m - detour_m) < kSameDetourM + other.detour_m / 4;
  });
  if (reflector == known.end()) {
    if (known.size() == kMostReflectors) {
      known.erase(std::ranges::min_element(
          known, {}, [](const Reflector& any) { return std::pair(any.proven(), any.latest_s); }));
    }
    reflector = known.insert(known.end(), {azimuth_deg, 0, sum_deg, detour_m});
  }
  const bool was_proven = reflector->proven();
  const double weight = 1 / std::min(++reflector->ghosts, 100.0);
  reflector->azimuth_sum_deg += weight * Between(reflector->azimuth_sum_deg, sum_deg);
  reflector->detour_m += weight * (detour_m - reflector->detour_m);
  // The sector grows to hold each ghost.
  const double off_deg = Between(reflector->azimuth_deg, azimuth_deg);
  const double growth_deg = std::max(0.0, std::abs(off_deg) - reflector->half_width_deg) / 2;
  reflector->azimuth_deg = WrapDeg(reflector->azimuth_deg + std::copysign(growth_deg, off_deg));
  reflector->half_width_deg += growth_deg;
  reflector->targets += std::exchange(reflector->latest_target, target_id) != target_id ? 1 : 0;
  reflector->latest_s = time_s;
  return reflector->proven() && !was_proven ? &*reflector : nullptr;
}

std::optional<Vector2> Reflectors::Unmirror(Vector2 ghost_m) const {
  for (const Reflector& reflector : known) {
    if (!reflector.proven()) continue;
    const double azimuth_deg = AzimuthDeg(ghost_m);
    if (std::abs(Between(reflector.azimuth_deg, azimuth_deg)) >
        reflector.half_width_deg + kSameFacingDeg)
      continue;
    return (Length(ghost_m) - reflector.detour_m) *
           Direction(reflector.azimuth_sum_deg - azimuth_deg);
  }
  return std::nullopt;
}

}  // namespace radartrack
