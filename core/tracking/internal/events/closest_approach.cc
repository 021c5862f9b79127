#include "radartrack/core/tracking/internal/events/closest_approach.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace radartrack {
namespace {

Covariance2 CovarianceAt(const WatchedTrack& track, double time_s) {
  const double ahead_s = time_s - track.time_s;
  return track.pp + 2 * ahead_s * track.pv + ahead_s * ahead_s * track.vv;
}

Vector2 PlaceAt(const WatchedTrack& track, double time_s) {
  return Horizontal(track.position_m) + (time_s - track.time_s) * Horizontal(track.velocity_mps);
}

double HeightAt(const WatchedTrack& track, double time_s) {
  return track.position_m.z + (time_s - track.time_s) * track.velocity_mps.z;
}

}  // namespace

ClosestApproach::ClosestApproach(const WatchedTrack& first, const WatchedTrack& second,
                                 double now_s, const ApproachLimits& limits) {
  const bool heights = first.has_height && second.has_height;
  const Vector2 offset_m = PlaceAt(second, now_s) - PlaceAt(first, now_s);
  const Vector2 velocity_mps = Horizontal(second.velocity_mps) - Horizontal(first.velocity_mps);
  const double rise_m = heights ? HeightAt(second, now_s) - HeightAt(first, now_s) : 0;
  const double climb_mps = heights ? second.velocity_mps.z - first.velocity_mps.z : 0;
  const double closing = -Dot(offset_m, velocity_mps) - rise_m * climb_mps;
  const double speed_squared = Dot(velocity_mps, velocity_mps) + climb_mps * climb_mps;
  const double ahead_s = closing > 0 ? std::min(closing / speed_squared, limits.time_s) : 0;
  const Vector2 miss_m = offset_m + ahead_s * velocity_mps;
  time_s = now_s + ahead_s;
  distance_m = std::hypot(Length(miss_m), rise_m + ahead_s * climb_mps);

  const Vector2 across = Length(miss_m) > 0 ? (1 / Length(miss_m)) * miss_m : Vector2{1, 0};
  const auto sigma_m = [&](double when_s) {
    return std::sqrt(
        std::max(0.0, (CovarianceAt(first, when_s) + CovarianceAt(second, when_s)).Along(across)));
  };
  const double then_m = sigma_m(time_s);
  surely_beyond = distance_m > limits.distance_m + 3 * then_m;
  // A limit that is finer than the sensor can see must still warn of a collision. So the margin is
  // at most half of it, once the forecast is nearly as good as the picture itself.
  const double half_m = limits.distance_m / 2;
  surely_within = distance_m < limits.distance_m - std::min(2 * then_m, half_m) &&
                  (then_m <= half_m || then_m <= 1.5 * sigma_m(now_s));
}

// Enough that, in each, a track moves about as far as the usual distance between tracks.
int NearPairs::CountSteps(const ApproachLimits& limits) const {
  constexpr double kMostSteps = 16;
  constexpr double kSpacingsAStep = 1.2;
  Vector2 sum_m;
  Vector2 squares_m2;
  double speeds_mps = 0;
  for (const Course& course : courses_) {
    const Vector2 offset_m = course.position_m - courses_.front().position_m;
    sum_m = sum_m + offset_m;
    squares_m2 = squares_m2 + Vector2{offset_m.x * offset_m.x, offset_m.y * offset_m.y};
    speeds_mps += course.speed_mps;
  }
  const auto count = static_cast<double>(courses_.size());
  const double variances_m4 = (squares_m2.x - sum_m.x * sum_m.x / count) *
                              (squares_m2.y - sum_m.y * sum_m.y / count) / (count * count);
  const double spacing_m = std::sqrt(12 * std::sqrt(std::max(variances_m4, 0.0)) / count);
  const double travel_m = limits.time_s * speeds_mps / count;
  return static_cast<int>(
      std::clamp(std::ceil(travel_m / std::max(kSpacingsAStep * spacing_m, limits.distance_m)), 1.0,
                 kMostSteps));
}

// The time is cut into steps. Two tracks that come within the distance during a step are, at its
// middle, within that distance and as far as the faster of them goes in a whole step.
std::span<const NearPairs::Pair> NearPairs::Find(std::span<const WatchedTrack* const> tracks,
                                                 double now_s, const ApproachLimits& limits) {
  constexpr std::size_t kMostNearTracks = 256;
  pairs_.clear();
  courses_.clear();
  crowded_ = false;
  if (tracks.size() < 2) return {};
  for (const WatchedTrack* track : tracks) {
    const Vector2 velocity_mps = Horizontal(track->velocity_mps);
    courses_.push_back({PlaceAt(*track, now_s), velocity_mps, Length(velocity_mps)});
  }
  places_m_.resize(tracks.size());
  const int steps = CountSteps(limits);
  const double step_s = limits.time_s / steps;
  std::array<std::uint32_t, kMostNearTracks> room{};
  for (int step = 0; step < steps; ++step) {
    for (std::size_t i = 0; i < tracks.size(); ++i) {
      places_m_[i] = courses_[i].position_m + (step + 0.5) * step_s * courses_[i].velocity_mps;
    }
    grid_.Build(places_m_);
    for (std::uint32_t i = 0; i < tracks.size(); ++i) {
      const auto near =
          grid_.Near(places_m_[i], limits.distance_m + courses_[i].speed_mps * step_s, room);
      crowded_ |= near.size() == room.size();
      for (const std::uint32_t j : near) {
        const Vector2 offset_m = places_m_[j] - places_m_[i];
        const Vector2 velocity_mps = courses_[j].velocity_mps - courses_[i].velocity_mps;
        const double within_s =
            std::clamp(-Dot(offset_m, velocity_mps) / (Dot(velocity_mps, velocity_mps) + 1e-12),
                       -step_s / 2, step_s / 2);
        const Vector2 miss_m = offset_m + within_s * velocity_mps;
        if (Dot(miss_m, miss_m) >= limits.distance_m * limits.distance_m ||
            std::pair(courses_[j].speed_mps, j) >= std::pair(courses_[i].speed_mps, i)) {
          continue;
        }
        pairs_.push_back(tracks[i]->id < tracks[j]->id ? Pair(tracks[i], tracks[j])
                                                       : Pair(tracks[j], tracks[i]));
      }
    }
  }
  return pairs_;
}

}  // namespace radartrack
