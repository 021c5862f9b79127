#include <fmt/core.h>
#include <utility>

#include "radartrack/core/tracking/internal/evidence/classes.h"
#include "radartrack/core/tracking/internal/evidence/ghosts.h"
#include "radartrack/core/tracking/internal/evidence/parts.h"
#include "radartrack/core/tracking/internal/evidence/record.h"
#include "radartrack/core/tracking/internal/evidence/same_target.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"

namespace radartrack {
namespace {

// One look can take no more than this off the log odds of a doubt. Tuned.
constexpr double kMostDoubtALook = 2;
// Two tracks become one above these log odds of one object, and one becomes two when that is
// sure not to be so.
// The band between keeps a doubtful case from going to and fro. Tuned.
constexpr double kMergeAbove = 2;
constexpr double kSureLogOdds = 3.5;
// Evidence that is summed over looks is held within these log odds, which bounds its memory. Tuned.
constexpr double kLeastSum = -30;
constexpr double kMostSum = 10;
// Classes with lower log odds than these add up to a fifth of a per cent at most.
constexpr float kNegligibleLogOdds = -8;
// An established track's cloud changes little in fewer looks than this.
constexpr std::uint32_t kLooksBetweenReviews = 4;

}  // namespace

// The one decision. A track's existence has weighed it against clutter. Here it is weighed against
// every other explanation, and is confirmed as soon as none of them is the likelier.
TrackStatus LifeCycle::Decide(const Measurement& plot, Match& match, Rivals& rivals) {
  const Sensor& sensor = network_.sensors[plot.sensor];
  const Track& track = tracks_[match.slot];
  Candidacy& candidacy = tracks_.candidacy(match.slot);
  CountLook(candidacy, /*hit=*/true, sensor);
  if (!StandsOutFromClutter(track, settings_)) return TrackStatus::kTentative;

  const Rival rival = rivals.Likeliest(match.slot, plot, match);
  if (rival.continues && rival.log_odds > 0) {
    if (*rival.continues != tracks_[rival.parent].kind) {
      tracks_.candidacy(rival.parent).manoeuvres[*rival.continues] += kMostSum;
      tracks_[match.slot].kind = *rival.continues;
    }
    match.slot = HandOver(match.slot, rival.parent, plot.time_s);
    return TrackStatus::kConfirmed;
  }
  if (rival.log_odds > 0) {
    candidacy.fate = rival.fate;
    candidacy.parent_id = rival.parent != kNoSlot ? tracks_[rival.parent].id : 0;
    if (rival.fate == Fate::kReflection && rival.parent != kNoSlot)
      LearnReflector(track, tracks_[rival.parent], plot);
  }
  // The filter of a ghost or a limb is noisy, so one look at which it does not fit proves little.
  const bool lingers = candidacy.fate == Fate::kReflection ||
                       (candidacy.fate == Fate::kPart && sensor.surroundings().indoors);
  const double lingering = lingers ? candidacy.doubt - kMostDoubtALook * WorthOfALook(sensor) : 0;
  candidacy.doubt = std::max({rival.log_odds, lingering, 0.0});
  return candidacy.doubt > 0 ? TrackStatus::kTentative : TrackStatus::kConfirmed;
}

void LifeCycle::Classify(Slot slot, Sensor& sensor, double interval_s) {
  Track& track = tracks_[slot];
  Candidacy& record = tracks_.candidacy(slot);
  const HorizontalFilter& filter = track.horizontal;
  // The speed that a surprising plot has just given may be no more than a hop to another object.
  // What a young track's few plots showed is soon forgotten.
  if (track.hits <= 3 || track.distance_squared < Square(kUnusualSigmas)) {
    record.top_speed_mps =
        std::max(std::clamp(1 - 8.0 / track.hits, 0.0, 0.97) * record.top_speed_mps,
                 Length(filter.velocity) - 1.5 * std::sqrt(filter.vv.Trace()));
  }
  if (track.hits > 2 && settings_.adapts && settings_.options.filter != FilterKind::kAlpha)
    CountManoeuvres(record, track, sensor, interval_s);
  record.weighed_hit = track.hits;
  ClassWeights weights = ClassLogLikelihoods(track, record, sensor);
  const std::optional<Motion> stated = settings_.options.motion;
  if (track.established() && track.hits % kHitsBetweenClassReviews == 8 &&
      sensor.traffic.Count(weights, stated))
    scene_.reclassed.push_back(sensor.config().id);

  for (const Motion kind : kClasses)
    weights[kind] += sensor.traffic.PriorLogOdds(kind, stated.has_value());
  track.kind = weights.Likeliest();
  double total = 0;
  for (const Motion kind : kClasses) {
    const float shortfall = weights[kind] - weights[track.kind];
    if (shortfall > kNegligibleLogOdds) total += std::exp(shortfall);
  }
  track.kind_percent = std::lround(100 / total);
}

void LifeCycle::LearnReflector(const Track& ghost, const Track& parent, const Measurement& plot) {
  if (ghost.identity.key() == Codes::kNone || ghost.identity.key() != parent.identity.key()) return;
  const Sensor& sensor = network_.sensors[plot.sensor];
  network_.reflectors.of_sensor.resize(network_.sensors.size());
  if (const auto* proven = network_.reflectors.of_sensor[plot.sensor].Add(
          Sighting(ghost, sensor, plot.time_s).offset_m,
          Sighting(parent, sensor, plot.time_s).offset_m, parent.id, plot.time_s)) {
    scene_.Notify(Notice::Kind::kLearned,
                  fmt::format("{} has a reflector at {:.0f} degrees. Its ghosts, {:.0f} m beyond "
                              "their targets, are kept off the picture",
                              sensor.name(), proven->azimuth_deg, proven->detour_m));
  }
}

void LifeCycle::WeighRunnerUp(const Measurement& plot, Match& match) {
  Track& track = tracks_[match.slot];
  Track& runner_up = tracks_[match.runner_up];
  if (!runner_up.alive() || !runner_up.established() || runner_up.identity.Excludes(track.identity))
    return;
  const auto turns_of = [&](Slot slot, double more) {
    Candidacy& record = tracks_.candidacy(slot);
    const std::uint32_t hits = tracks_[slot].hits;
    return record.turns =
               more + record.turns * std::pow(0.7, hits - std::exchange(record.turns_hit, hits));
  };
  const double turns = turns_of(match.slot, 0) +
                       turns_of(match.runner_up, Interchangeable(runner_up, track, settings_));
  if (TakingTurnsLogOdds(track, runner_up, turns) <= 0) return;
  if (SeniorTo(track, runner_up)) {
    Absorb(match.slot, match.runner_up, Fate::kDuplicate, plot.time_s);
    track.Inherit(runner_up);
    tracks_.SetKey(match.slot);
  } else {
    match.slot = HandOver(match.slot, match.runner_up, plot.time_s);
  }
}

void LifeCycle::ReviewObject(Slot slot, Rivals& rivals, double now_s) {
  Track& track = tracks_[slot];
  if (!track.alive() || track.CloudLooks() < 2) return;
  if (track.established()) CountEchoFreeLook(track, network_.sensors[track.latest_sensor]);
  const std::uint32_t looks = track.hits > Cloud::kMostLooks ? kLooksBetweenReviews : 1;
  if (track.hits % looks != 0) return;
  const Sensor& sensor = network_.sensors[track.latest_sensor];

  // A track that has been seen on its own is merged only if it stays a part of the other.
  const Rival part = rivals.AsPart(slot, sensor);
  const auto add_up = [&](float& sum, const Rival& rival) {
    sum =
        std::clamp(sum + WorthOfALook(sensor) * looks * std::max(rival.log_odds, -kMostDoubtALook),
                   kLeastSum, kMostSum);
    return sum;
  };
  const double lasting = add_up(track.echo()->part_log_odds, part);
  if (part.log_odds > kMergeAbove && (lasting > kMergeAbove || !track.established()))
    return Join(part.parent, slot, now_s);

  if (sensor.surroundings().indoors && settings_.options.suppress_ghosts) {
    const Rival mirror = rivals.AsMirrorImage(slot, sensor);
    if (mirror.parent != kNoSlot) {
      const Track& parent = tracks_[mirror.parent];
      Wall& wall = track.echo()->mirror;
      if (wall.parent_id != parent.id) wall = {parent.id};
      const Vector2 nearest_m = WallBetween({track, sensor, track.horizontal.time_s},
                                            {parent, sensor, track.horizontal.time_s});
      wall.nearest_m = wall.nearest_m + (1 / ++wall.looks) * (nearest_m - wall.nearest_m);
    }
    const double image = add_up(track.echo()->mirror_log_odds, mirror);
    if (image > kSureLogOdds) CountEcho(network_.sensors[track.latest_sensor]);
    if (image >= kMostSum && track.established())
      return Absorb(mirror.parent, slot, Fate::kReflection, now_s);
  }

  if (track.CloudLooks() < kLooksBetweenReviews || scene_.full()) return;
  const Cut cut = LikeliestCut(track, sensor);
  if (cut.log_odds < -kSureLogOdds) Split(slot, cut, now_s);
}

}  // namespace radartrack
