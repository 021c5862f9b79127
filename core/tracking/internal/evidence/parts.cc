#include "radartrack/core/tracking/internal/evidence/parts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// All are tuned.
constexpr double kPartPrior = 1;
// The density of plots between two objects, as a share of that on the fainter one.
constexpr double kValleyDepth = 0.25;
// Real plots bunch, so a valley is judged as if from this many at most.
constexpr double kMostValleyPlots = 45;
constexpr double kMostAgainstAValley = 4;
// Two objects under way keep at least this time between them.
constexpr double kHeadwayS = 0.25;
// A long object may lie off its track's course, by this multiple of that course's variance.
constexpr double kCourseDoubt = 27;
// Noise as wide as a valley fills it to this share of the density beside it.
constexpr double kFilledShare = 0.4;
// A person who is slower than a stroll may be longer than a walker by these shares.
constexpr double kStrollMps = 0.55;
constexpr double kStretchAcross = 0.35;
constexpr double kStretchInLine = 0.95;
// Plots at rest that reach this share of the greatest width to either side may be two objects at an
// angle. A valley between their tracks then needs this many windows of room, and counts for less,
// since it is looked for in many directions.
constexpr double kWideShare = 0.25;
constexpr double kRoomForAValley = 1.5;
constexpr double kAgainstAnotherValley = 0.5;
// The log odds that a track is fed by the stray plots of another at the same place.
constexpr double kStraysPrior = 1.5;

struct Speck {
  Vector2 at_m;
  double plots = 0;
};

// What two sets of plots are judged by, besides their places.
struct Setting {
  // `all` is the scatter of both sets, and `filter` that of the track which knows its course best.
  // One set `may_be_limbs` unless it has been seen to go somewhere by itself.
  Setting(const HorizontalFilter& filter, const Scatter& all, const Sensor& sensor,
          bool may_be_limbs)
      : shape(sensor.shape()),
        indoors(sensor.surroundings().indoors),
        noise_m2(sensor.NoiseAt(filter.position, filter.time_s)),
        along(Box::Of(all.Spread() - noise_m2).axis) {
    const bool under_way =
        Widened(filter.vv, Square(shape.limb_speed_mps)).MahalanobisSquared(filter.velocity) >
        Square(kPlainSigmas);
    speed_mps = under_way ? Length(filter.velocity) : 0;
    // Until its velocity is known it may be under way all the same, which is no ground for a merge.
    most_for_a_gap = under_way
                         ? kMostAgainstAValley
                         : std::min(1.0, std::log(filter.vv.Trace() /
                                                  Square(kPlainSigmas * shape.limb_speed_mps)));
    // A person who sits, lies or reaches out is longer than one who walks.
    // A radar's errors in elevation stretch them further along its line of sight.
    if (indoors && may_be_limbs) {
      const Vector2 sight_m = filter.position - sensor.PositionAt(filter.time_s);
      const double in_line = Square(Dot(along, sight_m)) / (Dot(sight_m, sight_m) + 1e-9);
      shape.length_m *= 1 + std::lerp(kStretchAcross, kStretchInLine, in_line) /
                                (1 + Square(Square(Length(filter.velocity) / kStrollMps)));
    }
    too_wide = !under_way && !indoors &&
               Box::Of(all.Spread() - noise_m2).half_width_m > kWideShare * shape.width_m;
    // An object that is under way lies along its course, unless it is as wide as it is long.
    if (under_way && shape.length_m > 2 * shape.width_m) {
      along = (1 / speed_mps) * filter.velocity;
      course_variance = kCourseDoubt * filter.vv.Along(Clockwise(along)) / Square(speed_mps);
    }
  }

  // The narrowest valley that parts two objects: wide along an object, and narrower any other way.
  double ValleyM(Vector2 axis) const {
    return std::abs(Dot(axis, along)) < 0.95 ? std::min(shape.valley_m, shape.width_m / 3)
                                             : shape.valley_m;
  }
  // The directions in which to look for one. Two objects at rest may lie at any angle to each
  // other.
  std::vector<Vector2> Axes() const {
    if (!too_wide) return {along, Clockwise(along)};
    std::vector<Vector2> axes;
    for (const double turn_deg : {0, 90, 30, 60, 120, 150})
      axes.push_back(Turned(along, Direction(turn_deg)));
    return axes;
  }
  Vector2 Axis(bool across) const { return across ? Clockwise(along) : along; }

  ObjectShape shape;
  bool indoors = false;
  bool too_wide = false;  // The plots are at rest, and wider than most objects.
  Covariance2 noise_m2;
  Vector2 along;
  double course_variance = 0;  // Of that direction, in radians.
  double speed_mps = 0;
  double most_for_a_gap = 0;  // The log odds that a short gap in line is an object's own.
};

// Appends the points of the track's latest `looks`.
Scatter Gather(const Track& track, std::uint32_t looks, Vector2 shift_m,
               std::vector<Speck>& specks) {
  Scatter scatter;
  specks.reserve(specks.size() + track.echo()->cloud.points().size());
  for (const Cloud::Point& point : track.echo()->cloud.points()) {
    if (point.age >= looks) continue;
    const Speck speck{point.offset_m() + shift_m, point.plots};
    specks.push_back(speck);
    scatter.Add(speck.at_m, speck.plots);
  }
  return scatter;
}

// The deepest valley between two places on an axis. Its log odds compare the plots in a window with
// the mean density on the fainter side: even on one object, and far lower between two.
Cut DeepestValley(std::span<const Speck> specks, const Setting& setting, Vector2 axis,
                  double from_m, double to_m) {
  const double window_m = setting.ValleyM(axis);
  // Noise fills a valley in, until its presence and its absence look the same.
  const double depth = std::clamp(kFilledShare * std::sqrt(setting.noise_m2.Along(axis)) / window_m,
                                  kValleyDepth, 0.9);
  struct Sums {
    Sums operator-(const Sums& b) const { return {plots - b.plots, m - b.m, m2 - b.m2}; }
    double InAWindow(double window_m) const {
      return plots * window_m /
             std::max(window_m, std::sqrt(12 * std::max(0.0, m2 / plots - Square(m / plots))));
    }
    double plots;
    double m;
    double m2;
  };
  // A window is three bins, and `below[i]` sums the specks before bin i.
  constexpr std::size_t kMostBins = 128;
  const double bin_m = std::max(window_m / 3, (to_m - from_m) / (kMostBins - 6));
  const double first_m = from_m - 2.5 * bin_m;
  const auto bins = static_cast<std::size_t>((to_m - from_m) / bin_m) + 5;
  std::array<Sums, kMostBins + 1> below;  // NOLINT(*-member-init): few of them are used.
  std::fill_n(below.begin(), bins + 1, Sums{});
  for (const Speck& speck : specks) {
    const double at_m = Dot(speck.at_m, axis);
    Sums& sums =
        below[1 + static_cast<std::size_t>(std::clamp((at_m - first_m) / bin_m, 0.0, bins - 1.0))];
    sums = {sums.plots + speck.plots, sums.m + speck.plots * at_m,
            sums.m2 + speck.plots * Square(at_m)};
  }
  for (std::size_t i = 1; i <= bins; ++i) below[i] = below[i] - (Sums{} - below[i - 1]);

  Cut cut{axis, (from_m + to_m) / 2, kMostAgainstAValley};
  for (std::size_t i = 1; i + 4 <= bins; ++i) {
    const Sums before = below[i];
    const Sums after = below[bins] - below[i + 3];
    if (before.plots < 0.5 || after.plots < 0.5) continue;
    const double valley = below[i + 3].plots - before.plots;
    const double flank = std::min(before.InAWindow(3 * bin_m), after.InAWindow(3 * bin_m));
    const double log_odds =
        std::min(1.0, kMostValleyPlots / (valley + flank)) *
        (flank * std::log((1 + depth) / 2) + valley * std::log((1 + 1 / depth) / 2));
    if (log_odds < cut.log_odds) cut = {axis, first_m + (i + 1.5) * bin_m, log_odds};
  }
  return cut;
}

// The log odds that two sets of plots, from so many `looks`, are one object's. `valley` are those
// of the valley between them.
double OneObject(const Scatter& a, const Scatter& b, double valley, double looks,
                 const Setting& setting) {
  const ObjectShape& shape = setting.shape;
  const Vector2 apart_m = b.Mean() - a.Mean();
  // The centres of two parts lie within half the object's size, but for how noise divides them.
  const auto halves_apart = [&](bool across) {
    const Vector2 axis = setting.Axis(across);
    return Square(Dot(apart_m, axis)) /
           (Square((across ? shape.width_m : shape.length_m) / 2) +
            2.5 * setting.noise_m2.Along(axis) + setting.course_variance * Dot(apart_m, apart_m));
  };
  const double oversize = std::max(0.0, halves_apart(false) + halves_apart(true) - 1);

  // A gap in line is the object's own if its plots are sparse, or if nothing would follow so close.
  const auto half_length_m = [&](const Scatter& part) {
    return std::sqrt(3 * std::max(0.0, (part.Spread() - setting.noise_m2).Along(setting.along)));
  };
  const double gap_m =
      std::max(0.0, std::abs(Dot(apart_m, setting.along)) - half_length_m(a) - half_length_m(b));
  const double usual_gap_m =
      (1 + 2 / looks) * std::min(shape.longest_gap_m, std::max(kHeadwayS * setting.speed_mps,
                                                               shape.longest_gap_m * looks /
                                                                   std::min(a.plots, b.plots)));
  const double own_gap = setting.indoors
                             ? kMostAgainstAValley - 2 * kMostAgainstAValley *
                                                         (halves_apart(false) + halves_apart(true))
                             : setting.most_for_a_gap - 2 * Square(Square(gap_m / usual_gap_m)) -
                                   2 * kMostAgainstAValley * halves_apart(true);
  return kPartPrior + std::min(kMostAgainstAValley, Either(valley, own_gap)) -
         kMostAgainstAValley * oversize;
}

}  // namespace

double PartLogOdds(const Track& a, const Track& b, const Sensor& sensor, const Settings& settings) {
  const ObjectShape& shape = sensor.shape();
  const HorizontalFilter& one = a.horizontal;
  const HorizontalFilter& other = b.horizontal;
  const Vector2 apart_m =
      other.position + (one.time_s - other.time_s) * other.velocity - one.position;
  const std::uint32_t looks = std::min(a.CloudLooks(), b.CloudLooks());
  // Parts trade plots, so their velocities are twice as unsure as their filters say. An arm or a
  // leg may have any velocity, but goes nowhere by itself.
  const bool may_be_limb =
      sensor.surroundings().indoors && a.echo() != nullptr && !a.echo()->rest.has_walked;
  const double unlikeness =
      (may_be_limb ? 0
                   : Misfit(Widened(one.vv + other.vv, Square(shape.limb_speed_mps))
                                .MahalanobisSquared(0.5 * (one.velocity - other.velocity)))) +
      Unlikeness(a, b, settings);
  if (looks == 0 && may_be_limb)
    return kMostAgainstAValley * (1 - Dot(apart_m, apart_m) / Square(shape.link_m)) - unlikeness;
  if (looks == 0 || unlikeness > kPartPrior + kMostAgainstAValley) return kImpossible;

  std::vector<Speck> specks;
  const Scatter first = Gather(a, looks, {}, specks);
  const Scatter second = Gather(b, looks, apart_m, specks);
  if (first.plots == 0 || second.plots == 0) return kImpossible;
  const Setting setting(one.vv.Trace() < other.vv.Trace() ? one : other,
                        {first.plots + second.plots, first.sum_m + second.sum_m,
                         first.squares_m2 + second.squares_m2},
                        sensor, may_be_limb);
  // A valley is looked for in the direction in which there is most room for one.
  const auto valley_along = [&](Vector2 axis) {
    const auto [from_m, to_m] = std::minmax({Dot(first.Mean(), axis), Dot(second.Mean(), axis)});
    return DeepestValley(specks, setting, axis, from_m, to_m).log_odds;
  };
  const auto room = [&](Vector2 axis) {
    return std::abs(Dot(second.Mean() - first.Mean(), axis)) / setting.ValleyM(axis);
  };
  double valley =
      valley_along(std::ranges::max({setting.Axis(false), setting.Axis(true)}, {}, room));
  if (setting.too_wide) {
    for (const Vector2 axis : setting.Axes())
      if (room(axis) > kRoomForAValley)
        valley = std::min(valley, valley_along(axis) + kAgainstAnotherValley);
  }
  // Noise scatters a few of an object's plots far enough to feed a faint track beside it.
  const double fainter = std::max(first.plots, second.plots) / std::min(first.plots, second.plots);
  const double in_noise =
      kStraysPrior + std::log(fainter) -
      setting.noise_m2.MahalanobisSquared(second.Mean() - first.Mean()) / Square(2);
  return OneObject(first, second, valley, looks, setting) - unlikeness + std::max(0.0, in_noise);
}

Cut LikeliestCut(const Track& track, const Sensor& sensor) {
  std::vector<Speck> specks;
  const Scatter all = Gather(track, track.CloudLooks(), {}, specks);
  const Setting setting(track.horizontal, all, sensor, /*may_be_limbs=*/true);
  Cut likeliest;
  for (const Vector2 axis : setting.Axes()) {
    const double middle_m = Dot(all.Mean(), axis);
    const double reach_m = 3 * std::sqrt(std::max(0.0, all.Spread().Along(axis)));
    Cut cut = DeepestValley(specks, setting, axis, middle_m - reach_m, middle_m + reach_m);
    if (cut.log_odds > 0) cut.at_m = middle_m;
    std::array<Scatter, 2> sides;
    for (const Speck& speck : specks)
      sides[Dot(speck.at_m, axis) > cut.at_m ? 1 : 0].Add(speck.at_m, speck.plots);
    // A side that gives a plot only now and then is stray plots, and no object.
    if (std::min(sides[0].plots, sides[1].plots) < track.CloudLooks() / 2.0) continue;
    cut.log_odds = OneObject(sides[0], sides[1], cut.log_odds, track.CloudLooks(), setting);
    if (cut.log_odds < likeliest.log_odds) likeliest = cut;
  }
  return likeliest;
}

}  // namespace radartrack
