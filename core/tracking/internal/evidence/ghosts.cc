#include "radartrack/core/tracking/internal/evidence/ghosts.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"

namespace radartrack {
namespace {

// These are log odds before the geometry is weighed, and are tuned.
//
// That of a split is reached when the parent is this many plots older, and less until then.
constexpr double kSplitPrior = 3.3;
constexpr double kMultipathPrior = 2.5;
// Two aircraft seldom have one address, and often share a Mode A code.
constexpr double kSameAddressPrior = 5;
constexpr double kSameCodePrior = 1.5;
constexpr double kKnownReflectorPrior = 6;

// These are steadier than other ghosts, so a steady record counts for less against them.
constexpr double kMirrorSteadinessShare = 0.25;
constexpr double kMultipathSteadinessShare = 0.6;
constexpr double kMirrorErrorDeg = 1.5;
// A ghost's velocity is also off by this share of its parent's.
constexpr double kGhostSpeedShare = 0.1;
// Two who walk along a wall together fit its mirror too, so a fit alone says little for an image.
constexpr double kWallEvidence = 0.1;
// Two steady walkers whose courses happen to mirror each other go on doing so, look after look.
constexpr double kMostByMirroredMotion = 1.5;
// The most that the number of a track's plots can say for or against its being an echo.
constexpr double kMostFaintness = 5;
// A wall takes about half the plots from an image, which gives this much of that.
constexpr double kFaintnessOfAnImage = 3;

double NamesakeLogOdds(const Track& a, const Track& b) {
  if (a.identity.key() == Codes::kNone || a.identity.key() != b.identity.key()) return 0;
  return a.identity.codes().address != Codes::kNone ? kSameAddressPrior : kSameCodePrior;
}

Covariance2 VelocityDoubt(const Sighting& ghost, const Sighting& parent) {
  const Vector2 velocity_mps = parent.track.horizontal.velocity;
  return Widened(ghost.track.horizontal.vv + parent.track.horizontal.vv,
                 Square(kGhostSpeedShare) * Dot(velocity_mps, velocity_mps) + 1e-6);
}

// What it says against a ghost that it is nearer than its parent. No detour is shorter.
double Nearness(const Sighting& ghost, const Sighting& parent) {
  return Misfit(Square(std::max(0.0, parent.range_m - ghost.range_m)) /
                (ghost.doubt_m2.Along(ghost.line_of_sight) +
                 parent.doubt_m2.Along(parent.line_of_sight) +
                 Square(ghost.radar.shape().length_m / 4)));
}

// An echo has fewer plots than its person would give at that range, where they fall with its root.
double Faintness(const Sighting& ghost, const Sighting& parent) {
  const double share = ghost.track.PlotsALook() / parent.track.PlotsALook() *
                       std::sqrt(ghost.range_m / parent.range_m);
  return std::clamp(-kMostFaintness * std::log(share), -kMostFaintness, kMostFaintness);
}

// The likelihood ratio of the ghost's velocity, where a mirror would give it `mirrored_mps`,
// against that of a target which keeps company with the parent or goes its own way.
double MirroredMotion(const Sighting& ghost, const Sighting& parent, Vector2 mirrored_mps,
                      double variance, const Settings& settings) {
  const Covariance2 doubt = Widened(VelocityDoubt(ghost, parent), variance);
  const auto fit = [&](Vector2 expected_mps) {
    return -Misfit(doubt.MahalanobisSquared(ghost.track.horizontal.velocity - expected_mps));
  };
  const double anywhere = std::min(1.0, 2 * std::sqrt(doubt.Determinant()) /
                                            Square(parent.track.Model(settings).max_speed_mps / 2));
  return fit(mirrored_mps) - std::max(fit(parent.track.horizontal.velocity), std::log(anywhere)) -
         Nearness(ghost, parent) - Unlikeness(ghost.track, parent.track, settings);
}

}  // namespace

Sighting::Sighting(const Track& seen, const Sensor& sensor, double time_s)
    : track(seen), radar(sensor) {
  const HorizontalFilter& filter = track.horizontal;
  const double ahead_s = time_s - filter.time_s;
  offset_m = filter.position + ahead_s * filter.velocity - sensor.PositionAt(time_s);
  range_m = std::max(Length(offset_m), 1e-6);
  line_of_sight = (1 / range_m) * offset_m;
  doubt_m2 = filter.pp + Square(ahead_s) * filter.vv;
}

double SplitLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness,
                    const Settings& settings) {
  const Vector2 sight = ghost.line_of_sight;
  const double beams = Length(sight - parent.line_of_sight) / (kSplitWithinDeg * kRadiansPerDegree);
  const double rate_mps = Dot(sight, ghost.track.horizontal.velocity) -
                          Dot(parent.line_of_sight, parent.track.horizontal.velocity);
  const double distance_squared =
      Square(ghost.range_m - parent.range_m) /
          (ghost.doubt_m2.Along(sight) + parent.doubt_m2.Along(parent.line_of_sight)) +
      Square(rate_mps) / VelocityDoubt(ghost, parent).Along(sight) + Square(Square(beams));
  const double seniority = static_cast<double>(parent.track.hits) - ghost.track.hits;
  return std::min(kSplitPrior, seniority) + NamesakeLogOdds(ghost.track, parent.track) -
         Misfit(distance_squared / 3) - Unlikeness(ghost.track, parent.track, settings) -
         steadiness;
}

double MirrorToleranceM(const Sighting& ghost) {
  return kMirrorErrorDeg * kRadiansPerDegree * ghost.range_m;
}

double MirrorLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness,
                     const Reflectors& reflectors, const Settings& settings) {
  double prior = NamesakeLogOdds(ghost.track, parent.track);
  // An image is seldom on its target's own bearing, and a companion with the same code always is.
  const double bearings =
      Length(ghost.line_of_sight - parent.line_of_sight) / (kMirrorErrorDeg * kRadiansPerDegree);
  if (prior == kSameCodePrior) prior -= Misfit(Square(4 / bearings));
  if (prior == 0) prior = kImpossible;
  prior -= Misfit(
      Square((ghost.range_m - parent.range_m) / ghost.radar.surroundings().reflector_range_m));
  if (const std::optional<Vector2> target_m = reflectors.Unmirror(ghost.offset_m)) {
    prior =
        Either(prior, kKnownReflectorPrior - Misfit(Square(3 * Length(*target_m - parent.offset_m) /
                                                           MirrorToleranceM(ghost))));
  }
  // A reflector is near the radar, so an image recedes as its target does, and turns the other way.
  const Vector2 velocity_mps = parent.track.horizontal.velocity;
  const Vector2 mirrored_mps =
      Dot(velocity_mps, parent.line_of_sight) * ghost.line_of_sight -
      Dot(velocity_mps, Clockwise(parent.line_of_sight)) * Clockwise(ghost.line_of_sight);
  return prior + MirroredMotion(ghost, parent, mirrored_mps, 0, settings) -
         kMirrorSteadinessShare * steadiness;
}

Vector2 WallBetween(const Sighting& ghost, const Sighting& parent) {
  // It would stand halfway between the two, and face along the line that joins them.
  const Vector2 apart_m = ghost.offset_m - parent.offset_m;
  return (Square(ghost.range_m) - Square(parent.range_m)) / (2 * Dot(apart_m, apart_m) + 1e-9) *
         apart_m;
}

double MirrorEvidence(const Sighting& ghost, const Sighting& parent, const Settings& settings) {
  const double apart_m = std::max(Length(ghost.offset_m - parent.offset_m), 1e-6);
  const Vector2 normal = (1 / apart_m) * (ghost.offset_m - parent.offset_m);
  // A wall stays where it is, and so the image is where the wall of the earlier looks puts it.
  const Wall& known = ghost.track.echo()->mirror;
  const Vector2 wall_m =
      known.parent_id == parent.track.id ? known.nearest_m : WallBetween(ghost, parent);
  const Vector2 image_m =
      parent.offset_m +
      2 * (1 - Dot(parent.offset_m, wall_m) / (Dot(wall_m, wall_m) + 1e-9)) * wall_m;
  const double strayed =
      Widened(ghost.doubt_m2 + parent.doubt_m2, Square(ghost.radar.shape().width_m / 2))
          .MahalanobisSquared(ghost.offset_m - image_m);
  const Vector2 velocity_mps = parent.track.horizontal.velocity;
  // The nearer the two are, the less their places say of how it faces.
  const double variance = 4 * Dot(velocity_mps, velocity_mps) *
                          (ghost.doubt_m2 + parent.doubt_m2).Along(Clockwise(normal)) /
                          Square(apart_m);
  return kWallEvidence + std::min(0.0, Faintness(ghost, parent) - kFaintnessOfAnImage) +
         std::min(
             kMostByMirroredMotion,
             MirroredMotion(ghost, parent, velocity_mps - 2 * Dot(velocity_mps, normal) * normal,
                            variance, settings)) -
         Misfit(strayed +
                Dot(wall_m, wall_m) / Square(ghost.radar.surroundings().reflector_range_m));
}

double HalvesLogOdds(const Measurement& first, const Measurement& second, const Track* track,
                     std::uint32_t run, const Settings& settings) {
  const double height_m =
      first.has_height() && second.has_height() ? first.height_m - second.height_m : 0;
  const bool addressed = first.codes.address != Codes::kNone;
  const double log_odds =
      -2 *
      Misfit(Square(first.ground_range_m - second.ground_range_m) / (4 * first.along_variance_m2) +
             Square(4 * height_m / TargetClass::Of(Motion::kAir).shape.width_m));
  if (track == nullptr) return addressed ? log_odds + kSameAddressPrior : kImpossible;
  // Halves lie either side of where the track expects its plot, and a companion lies to one side.
  const MotionStep step(std::max(0.0, first.time_s - track->horizontal.time_s),
                        track->Model(settings));
  const Vector2 expected_m = track->horizontal.PositionAfter(step);
  const Covariance2 spread = track->horizontal.PositionCovarianceAfter(step) + first.Noise();
  const auto misfit = [&](Vector2 at_m) {
    return Misfit(spread.MahalanobisSquared(at_m - expected_m));
  };
  return log_odds + kSameCodePrior - Square(addressed ? run / 8.0 : run) +
         std::min(misfit(first.position_m), misfit(second.position_m)) -
         misfit(0.5 * (first.position_m + second.position_m));
}

double MultipathLogOdds(const Sighting& ghost, const Sighting& parent, double steadiness) {
  return kMultipathPrior - std::max(0.0, ghost.radar.echo_free_log_odds) +
         Faintness(ghost, parent) - Nearness(ghost, parent) -
         kMultipathSteadinessShare * steadiness;
}

}  // namespace radartrack
