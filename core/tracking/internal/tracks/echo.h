#pragma once

#include <array>
#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/tracks/cloud.h"
#include "radartrack/core/tracking/internal/tracks/rest.h"

namespace radartrack {

// A rectangle about a centre.
struct Box {
  Vector2 axis{0, 1};  // The unit vector along it.
  double half_length_m = 0;
  double half_width_m = 0;

  // The box whose evenly spread points have this covariance.
  static Box Of(const Covariance2& spread);
};

// The wall in which a track would be the image of another, as their places have shown it so far.
struct Wall {
  std::uint64_t parent_id = 0;
  Vector2 nearest_m;  // Its nearest point, from the radar.
  double looks = 0;
};

// How a target that is larger than the radar's resolution shows itself.
//
// Its *extent* is the spread of its plots in one look, less their noise, as in random-matrix
// trackers. Its *wander* is how much more its centre jumps from look to look than that noise
// explains. Wander is measured by second differences, so a change of course is not taken for it.
class Echo {
 public:
  // `spread` is that of the `members` about their `mean`, less their noise.
  void AddGroup(const Measurement& mean, std::span<const Measurement* const> members,
                const Covariance2& spread, Vector2 centre_m);
  // Takes a look at which a target at rest gave no plot.
  void AddEmptyLook();
  void AddPosition(const Measurement& plot, double period_s);

  // These two return how far the centre moves.
  //
  // Takes in a part whose centre is `offset_m` from this one's.
  Vector2 Absorb(const Echo& other, Vector2 offset_m);
  // Becomes the part that lies farther than `cut_m` along a unit vector.
  Vector2 KeepBeyond(Vector2 axis, double cut_m, const Covariance2& noise_m2);

  const Covariance2& extent() const { return extent_; }
  double plots_a_look() const { return plots_a_look_; }
  // The mean of the latest group, as measured. It needs no right sign to be compared with the next.
  std::optional<float> range_rate_mps() const { return range_rate_mps_; }

  // The variance of a plot of this target, along a unit vector in which its sensor's is `noise_m2`.
  // Where that is only a guess, a steady echo has less.
  double VarianceAlong(Vector2 axis, double noise_m2, const Measurement& plot) const;
  double largest_wander_m2() const { return wander_.Trace(); }

  // How far it has gone since it was last slower than `min_speed_mps`, in deviations of its plots.
  float moved_sigmas = 0;
  // What its looks have said for its being a part of another track's object, or a mirror image.
  float part_log_odds = 0;
  float mirror_log_odds = 0;
  Wall mirror;
  Cloud cloud;
  Rest rest;

 private:
  friend struct Schema<Echo>;

  Covariance2 extent_;
  double extent_weight_ = 0;
  double plots_a_look_ = 0;
  std::optional<float> range_rate_mps_;

  Covariance2 wander_;  // With the noise.
  double wander_weight_ = 0;
  std::uint32_t sensor_ = 0;  // Wander is measured by one, since sensors differ.
  std::array<double, 2> times_s_{-kNever, -kNever};
  std::array<Vector2, 2> positions_m_;
};

}  // namespace radartrack
