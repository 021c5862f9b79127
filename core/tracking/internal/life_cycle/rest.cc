// How a target among scenery is seen to move, comes to rest, and is held there.

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/grouping/stillness.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"

namespace radartrack {
namespace {

// All are tuned.
//
// Range rates show that a target moves after so many hits, and its way does after the second
// number.
constexpr std::uint32_t kHitsToMove = 5;
constexpr std::uint32_t kHitsToGo = 8;
constexpr double kVelocityMemoryS = 0.3;
// A track has its whole credit once it has moved for so long. A plot after misses renews a share of
// it. In a list of objects a plot after none takes a share back, and a little credit is chance.
constexpr double kEarningS = 15;
constexpr double kRenewedShare = 0.04;
constexpr double kSpentShare = 0.015;
constexpr double kLeastCreditInAList = 0.1;
// A target's plots end about this long before a hard stop would bring it to rest.
constexpr double kBrakingS = 0.17;
// A target that is so likely to have stopped is held from its first miss. One that is so unlikely
// to have is lost, and keeps its credit in case it returns.
constexpr double kSurelyStopped = 0.9;
constexpr double kSurelyLeft = 0.05;
// A target at rest is so sure to be there, and within this share of its width. It may have been
// speeding up unseen for so long.
constexpr double kExistenceAtRest = 0.99;
constexpr double kSwayShare = 0.07;
constexpr double kStartingS = 0.1;
// A newcomer within so many widths leaves a target at rest this share of its credit.
constexpr double kNewcomerWidths = 3;
constexpr double kCreditBesideANewcomer = 0.15;

// The probability that a target has stopped rather than left, if its plots end at this speed.
double Stopping(double speed_mps, const Sensor& sensor) {
  const double braked_mps = kBrakingS * TargetClass::Of(sensor.kind()).sudden_mps2;
  return std::exp(-Square(Square(speed_mps / braked_mps)));
}

// Furniture leaks into the first step of range rate on every look, and a person who breathes only
// now and then.
double StillShare(const Measurement& plot, const Group* group, const Sensor& sensor,
                  bool after_misses) {
  const bool may_leak = sensor.surroundings().indoors && sensor.groups() && !after_misses;
  const auto is_still = [&](const Measurement* one) {
    return (SeesScenery(sensor) ? MayBeScenery(*one, sensor) : IsStill(*one, sensor)) ||
           (may_leak && IsInFirstStep(*one));
  };
  if (group == nullptr) return is_still(&plot) ? 1 : 0;
  return 1.0 * std::ranges::count_if(group->members, is_still) / group->members.size();
}

// How far the plots of something that stays put may lead its track. That is farther where there is
// other scenery to hop to, and in a room, where a person's plots come now from here and now there.
Covariance2 Leeway(const Measurement& plot, const Sensor& sensor) {
  const bool indoors = sensor.surroundings().indoors;
  const double sigmas = indoors || SeesScenery(sensor) ? kPlainSigmas : 1.4;
  const double links = indoors ? 2 : SeesScenery(sensor) ? 1 : 0.3;
  return Widened(2 * Square(sigmas) * plot.Noise(),
                 sensor.groups() ? Square(links * sensor.shape().link_m) : 0);
}

bool GoesSteadily(const Track& track, const Sensor& sensor) {
  return track.hits >= kHitsToGo && track.hits > 0.6 * track.looks_taken &&
         track.horizontal.vv.MahalanobisSquared(track.horizontal.velocity) >
             Square(sensor.surroundings().indoors ? kPlainSigmas : 2);
}

// A range rate too small for one plot to show comes out in the mean of many, and in the way gone.
bool Creeps(const Track& track, const Measurement& plot, const Sensor& sensor) {
  const Rest& rest = track.echo()->rest;
  const double receded_m = Dot(track.horizontal.position - rest.first_m, plot.line_of_sight);
  return !sensor.surroundings().indoors && !SeesScenery(sensor) && track.hits >= kHitsToGo &&
         Square(rest.range_rate_mps) > plot.range_rate_variance / 2 &&
         receded_m / rest.range_rate_mps > (plot.time_s - track.born_s) / 2;
}

}  // namespace

void LifeCycle::NoteMotion(Track& track, const Measurement& plot, const Group* group,
                           bool after_misses) {
  const Sensor& sensor = network_.sensors[plot.sensor];
  const HorizontalFilter& filter = track.horizontal;
  Rest& rest = track.EnsureEcho().rest;
  if (track.hits == 1) rest = {.first_m = filter.position, .moved_s = 0, .has_walked = false};
  rest.still_share += std::max(0.2, 1.0 / track.hits) *
                      (StillShare(plot, group, sensor, after_misses) - rest.still_share);
  rest.range_rate_mps +=
      std::max(0.1, 1.0 / track.hits) * (plot.range_rate_mps - rest.range_rate_mps);
  rest.velocity_mps = rest.velocity_mps + std::min(1.0, sensor.period_s() / kVelocityMemoryS) *
                                              (filter.velocity - rest.velocity_mps);
  rest.dozes = rest.dozes && track.PlotsALook() < 2 &&
               Stopping(Length(rest.velocity_mps), sensor) > kSurelyStopped;

  bool moves =
      (track.hits >= kHitsToMove && rest.still_share < (SeesScenery(sensor) ? 0.15 : 0.6)) ||
      Creeps(track, plot, sensor);
  if (!(moves && rest.has_walked) && GoesSteadily(track, sensor)) {
    const Covariance2 leeway_m2 = Leeway(plot, sensor);
    const Vector2 gone_m = filter.position - rest.first_m;
    rest.has_walked |= leeway_m2.MahalanobisSquared(gone_m) > 1;
    // What crosses the line of sight has the range rate of scenery, but has left its place
    // sideways, and keeps on at about the pace that took it there.
    const Vector2 across = Clockwise(plot.line_of_sight);
    moves |=
        sensor.own_velocity_mps == Vector2{} &&
        Square(Dot(gone_m, across)) >
            leeway_m2.Along(across) + Square(Dot(gone_m, plot.line_of_sight)) &&
        Dot(rest.velocity_mps, across) / Dot(gone_m, across) * (plot.time_s - track.born_s) > 0.3;
  }
  if (moves) rest.moved_s += sensor.period_s();
  if (!track.established()) return;

  if (after_misses && sensor.surroundings().indoors) {
    const double speed_mps =
        std::max<double>(Length(rest.velocity_mps), std::abs(plot.range_rate_mps));
    rest.credit += kRenewedShare * Stopping(speed_mps, sensor);
  } else if (!sensor.groups()) {
    // A list of objects keeps those that have stopped, so one that it drops has gone.
    rest.credit -= kSpentShare;
  } else if (moves || (rest.may_stop() && sensor.surroundings().indoors)) {
    rest.credit += sensor.period_s() / kEarningS;
  }
  rest.credit = std::clamp(rest.credit, 0.0F, 1.0F);
}

void LifeCycle::DoubtRestingNeighbours(const Track& newcomer, const Sensor& sensor) {
  const double reach_m = kNewcomerWidths * sensor.shape().width_m;
  for (const Slot slot : tracks_.Around(newcomer.horizontal.position, reach_m, namesakes_)) {
    const Track& other = tracks_[slot];
    if (other.RestsSince(newcomer) &&
        Length(other.horizontal.position - newcomer.horizontal.position) < reach_m)
      other.echo()->rest.credit *= kCreditBesideANewcomer;
  }
}

bool LifeCycle::HoldAtRest(Slot slot, double now_s, bool would_be_lost) {
  Track& track = tracks_[slot];
  const Sensor& sensor = network_.sensors[track.latest_sensor];
  // A radar that sees the scenery of a road also sees a car that has stopped on it.
  if (track.echo() == nullptr || track.reports() != nullptr ||
      sensor.own_velocity_mps != Vector2{} ||
      (SeesScenery(sensor) && !sensor.surroundings().indoors))
    return false;
  Rest& rest = track.echo()->rest;
  if (!sensor.groups() && !rest.dozes && rest.credit < kLeastCreditInAList) return false;
  HorizontalFilter& filter = track.horizontal;
  if (Stopping(Length(rest.velocity_mps), sensor) < kSurelyStopped) {
    // The mean velocity lags behind that of a target which is braking.
    const double stopping =
        Stopping(std::min(Length(rest.velocity_mps), Length(filter.velocity)), sensor);
    if (!would_be_lost || stopping < kSurelyLeft) return false;
    rest.credit *= stopping;
  }
  const double credit_s = rest.credit * settings_.max_still_s - (now_s - filter.time_s);
  rest.credit = credit_s > 0 ? credit_s / settings_.max_still_s : 0;
  if (rest.credit == 0) return false;

  rest.seen_s = track.seen_s();
  rest.held = rest.dozes = true;
  rest.velocity_mps = 0.5 * rest.velocity_mps;
  track.echo()->AddEmptyLook();
  static_cast<PlaneState<double>&>(filter) = {
      .position = filter.position,
      .pp = Widened(Covariance2{}, Square(kSwayShare * sensor.shape().width_m)),
      .vv = Widened(Covariance2{}, settings_.options.filter == FilterKind::kAlpha
                                       ? 0
                                       : Square(kStartingS * track.Model(settings_).sudden_mps2))};
  filter.time_s = now_s;
  track.existence = Existence(kExistenceAtRest);
  // The looks at a target at rest say nothing of how well the sensor sees.
  track.looks_taken -= track.misses - 1;
  track.misses = 1;
  tracks_.bound(slot) =
      GateBound(track, track.latest_sensor, tracks_.bound(slot).opens_s(), settings_);
  return true;
}

void LifeCycle::RewindRest(Slot slot, double time_s) {
  Track& track = tracks_[slot];
  Rest& rest = track.echo()->rest;
  const double back_s = track.horizontal.time_s - std::max(time_s, rest.seen_s);
  if (back_s <= 0) return;
  track.horizontal.time_s -= back_s;
  rest.credit = std::min(1.0, rest.credit + back_s / settings_.max_still_s);
  tracks_.bound(slot) =
      GateBound(track, track.latest_sensor, tracks_.bound(slot).opens_s(), settings_);
}

}  // namespace radartrack
