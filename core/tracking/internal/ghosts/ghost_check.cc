#include "radartrack/core/tracking/internal/ghosts/ghost_check.h"
#include <fmt/core.h>
#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/ghosts/split_plots.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"

namespace radartrack {
namespace {

// These are tuned, for multipath indoors. A group is judged once it is this old. It has lasted when
// it is older than the second, and seen on this share of looks.
constexpr double kLeastEchoAgeS = 0.1;
constexpr double kLastingEchoAgeS = 2.5;
constexpr double kLastingHitShare = 0.9;
// A person's plots fall off with this power of the range.
constexpr double kPlotsByRangePower = 0.5;
// An echo may seem this much nearer than its person.
constexpr double kEchoRangeSlackM = 0.5;
// It has under this share of the plots that a person would give there: once it has lasted, and
// before.
constexpr double kLastingEchoPlotShare = 0.8;
constexpr double kEchoPlotShare = 1.5;
// A person is on the picture within this time of their first plots.
constexpr double kAppearingS = 0.6;

constexpr double kSameRangeSigmas = 4;
constexpr std::uint32_t kHitsOfATarget = 6;
// Splits come now and then. A wingman is there on nearly every scan.
constexpr std::uint32_t kHitsOfAWingman = 5;
constexpr double kShareOfAWingman = 0.75;

// Reflectors stand within a few kilometres of a radar.
constexpr double kLongestDetourM = 8000;
constexpr double kSameRangeRateSigmas = 4;
// By then a reflector would have shown itself on other aircraft, or the ghost would have left it.
constexpr std::uint32_t kHitsOfANamesake = 40;
constexpr double kMirrorErrorDeg = 1.5;
// Among more, the search for a split's target is made only if the plots themselves suggest one.
constexpr Slot kMostTracksAlwaysSearched = 4096;

// A track as one radar sees it.
struct Polar {
  Polar(const Track& track, const Sensor& sensor, double time_s) {
    const HorizontalFilter& filter = track.horizontal;
    const double ahead_s = time_s - filter.time_s;
    offset_m = filter.position + ahead_s * filter.velocity - sensor.PositionAt(time_s);
    range_m = std::max(Length(offset_m), 1e-6);
    const Vector2 sight = (1 / range_m) * offset_m;
    rate_mps = Dot(sight, filter.velocity);
    rate_variance = filter.vv.Along(sight);
    range_variance_m2 = filter.pp.Along(sight) + Square(ahead_s) * rate_variance;
  }

  Vector2 offset_m;
  double range_m = 0;
  double rate_mps = 0;
  double range_variance_m2 = 0;
  double rate_variance = 0;
};

bool RecedeAlike(const Polar& a, const Polar& b) {
  return Square(a.rate_mps - b.rate_mps) <=
         Square(kSameRangeRateSigmas) * (a.rate_variance + b.rate_variance) +
             Square(0.1 * a.rate_mps);
}

bool MayMirror(const Polar& ghost, const Polar& target) {
  const double detour_m = ghost.range_m - target.range_m;
  return detour_m > -std::sqrt(ghost.range_variance_m2 + target.range_variance_m2) &&
         detour_m < kLongestDetourM && RecedeAlike(ghost, target);
}

bool OnPicture(const Track& track) {
  return track.status == TrackStatus::kConfirmed || track.status == TrackStatus::kCoasting;
}

bool MayBeOne(const Track& a, const Track& b) {
  const bool heights_differ = a.height().known() && b.height().known() &&
                              std::abs(a.height().height_m() - b.height().height_m()) > 250;
  return !heights_differ && a.identity.LikelihoodRatio(b.identity.codes()) >= 1;
}

}  // namespace

bool GhostCheck::IsGhost(Slot slot, const Measurement& plot, const Slice& slice,
                         const Network& network, const SceneContext& scene) {
  if (plot.flags.reflection) return true;
  if (scene.settings.motion.shape.indoors)
    return network.sensors[plot.sensor].groups() &&
           IsMultipath(slot, plot, network, scene.settings);
  // The ghosts of other kinds of target are parts of their groups.
  if (plot.noise_from != NoiseFrom::kPolar || scene.settings.motion.shape.extended) return false;
  reflectors_.resize(network.sensors.size());
  const Sensor& sensor = network.sensors[plot.sensor];
  const bool may_be_split = network.tracks.slots() <= kMostTracksAlwaysSearched ||
                            (sensor.rotating() && MayBeHalfOfASplit(plot, slice, sensor));
  return MirrorsItsNamesake(slot, plot, network, scene) ||
         IsInAReflector(slot, plot, network, scene.settings) ||
         (may_be_split && IsSplit(slot, plot, network, scene.settings));
}

// Walls show a person again, farther away and with fewer plots, for as long as the angles suit.
bool GhostCheck::IsMultipath(Slot slot, const Measurement& plot, const Network& network,
                             const Settings& settings) {
  const Track& track = network.tracks[slot];
  const double age_s = plot.time_s - track.born_s;
  if (age_s < kLeastEchoAgeS) return true;
  const bool lasts = age_s > kLastingEchoAgeS && track.hits >= kLastingHitShare * track.looks_taken;
  const Sensor& sensor = network.sensors[plot.sensor];
  const double plots = track.echo() != nullptr ? track.echo()->plots_a_look() : 1;
  return std::ranges::any_of(
      network.TracksAround(sensor.PositionAt(plot.time_s), plot.ground_range_m + kEchoRangeSlackM,
                           settings, found_),
      [&](Slot other_slot) {
        const Track& other = network.tracks[other_slot];
        const double range_m = Polar(other, sensor, plot.time_s).range_m;
        // An echo from farther away is weaker anyway.
        const double expected =
            other.echo() != nullptr
                ? other.echo()->plots_a_look() *
                      std::pow(range_m / plot.ground_range_m, kPlotsByRangePower)
                : 0;
        if (range_m >= plot.ground_range_m + kEchoRangeSlackM) return false;
        if (OnPicture(other))
          return plots < (lasts ? kLastingEchoPlotShare : kEchoPlotShare) * expected;
        // A person who has only just appeared may be confirmed after their own echo.
        return plot.time_s - other.born_s < kAppearingS && other.hits + 1 >= track.hits &&
               plots < kLastingEchoPlotShare * expected;
      });
}

bool GhostCheck::IsSplit(Slot slot, const Measurement& plot, const Network& network,
                         const Settings& settings) {
  const Track& track = network.tracks[slot];
  if (track.hits >= kHitsOfAWingman && track.hits >= kShareOfAWingman * track.looks_taken)
    return false;
  const Sensor& sensor = network.sensors[plot.sensor];
  const Polar own(track, sensor, plot.time_s);
  const double within_m = kSplitWithinDeg * kRadiansPerDegree * own.range_m;
  return std::ranges::any_of(
      network.TracksAround(plot.position_m, within_m, settings, found_), [&](Slot other_slot) {
        const Track& other = network.tracks[other_slot];
        const bool namesake =
            track.identity.key() != Codes::kNone && track.identity.key() == other.identity.key();
        if (!OnPicture(other) || (other.hits < kHitsOfATarget && !namesake) ||
            !MayBeOne(track, other))
          return false;
        const Polar beside(other, sensor, plot.time_s);
        return Length(beside.offset_m - own.offset_m) <= within_m && RecedeAlike(own, beside) &&
               Square(own.range_m - beside.range_m) <=
                   Square(kSameRangeSigmas) * (own.range_variance_m2 + beside.range_variance_m2);
      });
}

bool GhostCheck::MirrorsItsNamesake(Slot slot, const Measurement& plot, const Network& network,
                                    const SceneContext& scene) {
  const Track& track = network.tracks[slot];
  if (track.identity.key() == Codes::kNone) return false;
  const Sensor& sensor = network.sensors[plot.sensor];
  const Polar own(track, sensor, plot.time_s);
  for (const Slot other_slot : network.tracks.WithKey(track.identity.key(), found_)) {
    const Track& other = network.tracks[other_slot];
    if (other_slot == slot || other.status == TrackStatus::kLost || !MayBeOne(track, other))
      continue;
    const Polar namesake(other, sensor, plot.time_s);
    // So near, it is the same target as a misaligned sensor has it.
    if (other.latest_sensor != plot.sensor && Length(own.offset_m - namesake.offset_m) <
                                                  kMirrorErrorDeg * kRadiansPerDegree * own.range_m)
      continue;
    if (other.established() &&
        (other.hits < kHitsOfATarget || reflectors_[plot.sensor].Unmirror(namesake.offset_m)) &&
        namesake.range_m > own.range_m && MayMirror(namesake, own) &&
        other.latest_sensor == plot.sensor) {
      exposed_.push_back({other_slot, other.id, track.id});
      continue;
    }
    if (!MayMirror(own, namesake) || (!other.established() && other.misses > 0)) continue;
    if (const auto* proven =
            reflectors_[plot.sensor].Add(own.offset_m, namesake.offset_m, other.id, plot.time_s)) {
      scene.Notify(Notice::Kind::kLearned,
                   fmt::format("{} has a reflector at {:.0f} degrees. Its ghosts, {:.0f} m beyond "
                               "their targets, are kept off the picture",
                               sensor.name(), proven->azimuth_deg, proven->detour_m));
    }
    if (track.hits < kHitsOfANamesake) return true;
  }
  return false;
}

bool GhostCheck::IsInAReflector(Slot slot, const Measurement& plot, const Network& network,
                                const Settings& settings) {
  const Track& track = network.tracks[slot];
  const Sensor& sensor = network.sensors[plot.sensor];
  const Polar own(track, sensor, plot.time_s);
  const std::optional<Vector2> target_m = reflectors_[plot.sensor].Unmirror(own.offset_m);
  if (!target_m) return false;
  const double within_m = kMirrorErrorDeg * kRadiansPerDegree * own.range_m;
  return std::ranges::any_of(
      network.TracksAround(sensor.PositionAt(plot.time_s) + *target_m, within_m, settings, found_),
      [&](Slot other_slot) {
        const Track& other = network.tracks[other_slot];
        const Polar target(other, sensor, plot.time_s);
        return other.established() && MayBeOne(track, other) &&
               Length(target.offset_m - *target_m) <= within_m && MayMirror(own, target);
      });
}

void GhostCheck::DeleteExposed(double time_s, Network& network, SceneContext& scene) {
  for (const Exposed& ghost : exposed_) {
    const Track& track = network.tracks[ghost.slot];
    if (track.alive() && track.id == ghost.id)
      LifeCycle(network, scene)
          .Delete(ghost.slot, time_s, DeletionReason::kMerged, ghost.target_id);
  }
  exposed_.clear();
}

}  // namespace radartrack
