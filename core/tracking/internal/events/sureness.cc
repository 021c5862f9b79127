#include "radartrack/core/tracking/internal/events/sureness.h"

#include <algorithm>
#include <cmath>

namespace radartrack {

Covariance2 VelocityCovariance(const TrackUpdate& update) {
  using enum StateCovariance::Index;
  return {update.covariance(kVx, kVx), update.covariance(kVx, kVy), update.covariance(kVy, kVy)};
}

Covariance2 PlaceCovariance(const TrackUpdate& update) {
  using enum StateCovariance::Index;
  return {update.covariance(kX, kX), update.covariance(kX, kY), update.covariance(kY, kY)};
}

// The echoes of a target at rest wander over its body, which a settled filter takes for motion. So
// it is surely past a border only once its middle is half its breadth past.
Covariance2 DoubtOfPlace(const TrackUpdate& update) {
  constexpr double kBreadthOfPersonM = 0.8;  // With the swing of the arms.
  constexpr double kBreadthOfOthersM = 2;
  const double least_m =
      update.target_class == Motion::kPeople ? kBreadthOfPersonM : kBreadthOfOthersM;
  return Widened(PlaceCovariance(update),
                 std::pow(std::max(update.width_m, least_m) / 2 / kSureSigmas, 2));
}

// A target at rest on the border is tested thousands of times, so its margin is wide. One that is
// surely under way passes the border only once, and needs less.
bool IsClearOf(const Shape& shape, const TrackUpdate& update) {
  constexpr double kSigmasUnderWay = 2.5;
  const Covariance2 covariance = DoubtOfPlace(update);
  const Vector2 place_m = Horizontal(update.position_m);
  const double sigmas = shape.SigmasFrom(place_m, covariance);
  if (sigmas > kSureSigmas || sigmas < kSigmasUnderWay) return sigmas > kSureSigmas;

  // Only the part of the velocity that is across the border counts.
  const double step_m = 1e-3 * std::sqrt(covariance.Trace());
  const Vector2 away{shape.SigmasFrom(place_m + Vector2{step_m, 0}, covariance) - sigmas,
                     shape.SigmasFrom(place_m + Vector2{0, step_m}, covariance) - sigmas};
  return Dot(away, Horizontal(update.velocity_mps)) >
         kSureSigmas * std::sqrt(VelocityCovariance(update).Along(away));
}

double SigmasWithin(const TargetBounds& bounds, const TrackUpdate& update) {
  double least = HUGE_VAL;
  const auto bound = [&](const std::optional<double>& low, const std::optional<double>& high,
                         double value, double variance) {
    const double sigma = std::sqrt(std::max(variance, 1e-12));
    if (low) least = std::min(least, (value - *low) / sigma);
    if (high) least = std::min(least, (*high - value) / sigma);
  };
  if (update.has_height) {
    bound(bounds.min_height_m, bounds.max_height_m, update.position_m.z,
          update.covariance(StateCovariance::kZ, StateCovariance::kZ));
  }
  if (bounds.min_speed_mps || bounds.max_speed_mps) {
    const Vector2 velocity_mps = Horizontal(update.velocity_mps);
    const double speed_mps = Length(velocity_mps);
    const Vector2 course = speed_mps > 0 ? (1 / speed_mps) * velocity_mps : Vector2{0, 1};
    bound(bounds.min_speed_mps > 0 ? bounds.min_speed_mps : std::nullopt, bounds.max_speed_mps,
          speed_mps, VelocityCovariance(update).Along(course));
  }
  if (!bounds.classes.empty()) {
    // The likeliest class is taken at its word for getting in, but must be nearly sure to put out.
    constexpr double kSureProbability = 0.9;
    const bool listed =
        update.target_class && std::ranges::count(bounds.classes, *update.target_class) > 0;
    if (!listed)
      least = std::min(least, update.class_probability >= kSureProbability ? -HUGE_VAL : -1);
  }
  return least;
}

}  // namespace radartrack
