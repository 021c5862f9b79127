#include "radartrack/core/tracking/internal/evidence/rivals.h"

#include "radartrack/core/tracking/internal/evidence/ghosts.h"
#include "radartrack/core/tracking/internal/evidence/parts.h"
#include "radartrack/core/tracking/internal/evidence/record.h"
#include "radartrack/core/tracking/internal/evidence/same_target.h"

namespace radartrack {
namespace {

// A sensor that flags a plot as a reflection is seldom wrong.
constexpr double kFlaggedLogOdds = 100;

void Weigh(Rival& likeliest, const Rival& rival) {
  if (rival.log_odds > likeliest.log_odds) likeliest = rival;
}

// Whether `parent` has a target that is in sight, or is as likely to have one as `track` is.
bool MayCause(const Track& parent, const Track& track) {
  if (&parent == &track || parent.status == TrackStatus::kLost) return false;
  return parent.established() || (parent.misses == 0 && parent.hits + 1 >= track.hits);
}

}  // namespace

Rival Rivals::Likeliest(Slot slot, const Measurement& plot, const Match& match) {
  const Track& track = tracks_[slot];
  const Sensor& sensor = network_.sensors[plot.sensor];
  Rival likeliest{Fate::kTooSlow, TooSlowLogOdds(track, settings_)};
  if (likeliest.log_odds > 0) return likeliest;
  if (settings_.options.confirmation == Confirmation::kExistence) {
    Weigh(likeliest,
          {Fate::kUnconfirmed, ChainLogOdds(track, tracks_.candidacy(slot).steadiness, settings_)});
  }
  Weigh(likeliest, {Fate::kStationary, FurnitureLogOdds(track, settings_)});
  Weigh(likeliest,
        {Fate::kPart, grouper_.NeedLogOdds(plot, sensor) - tracks_.candidacy(slot).steadiness});
  if (sensor.groups()) Weigh(likeliest, AsPart(slot, sensor));
  if (settings_.options.suppress_ghosts) Weigh(likeliest, AsGhost(slot, plot));
  if (network_.Calibrates(settings_)) Weigh(likeliest, AsDouble(slot));
  Weigh(likeliest, AsContinuation(slot, plot, match));
  return likeliest;
}

Rival Rivals::AsPart(Slot slot, const Sensor& sensor) {
  const Track& track = tracks_[slot];
  const double length_m = settings_.motion.shape.length_m;
  Rival likeliest;
  for (const Slot other : Around(track.horizontal.position, length_m)) {
    const Track& parent = tracks_[other];
    // A junior track may link this one to a third.
    const Candidacy& standing = tracks_.candidacy(other);
    const bool link = !track.established() && standing.fate == Fate::kPart &&
                      standing.parent_id != 0 && standing.parent_id != track.id;
    if (!(SeniorTo(parent, track) || link) || !MayCause(parent, track) ||
        Length(parent.horizontal.position - track.horizontal.position) > length_m)
      continue;
    Weigh(likeliest, {Fate::kPart, PartLogOdds(track, parent, sensor, settings_), other});
  }
  return likeliest;
}

Rival Rivals::AsGhost(Slot slot, const Measurement& plot) {
  const Track& track = tracks_[slot];
  const double steadiness = tracks_.candidacy(slot).steadiness;
  if (plot.flags.reflection) return {Fate::kReflection, kFlaggedLogOdds - steadiness};
  const Sensor& sensor = network_.sensors[plot.sensor];
  const Reflectors& reflectors = network_.reflectors.Of(plot.sensor);
  const Sighting ghost(track, sensor, plot.time_s);
  const Vector2 radar_m = sensor.PositionAt(plot.time_s);
  Rival likeliest;
  const auto weigh_each = [&](std::span<const Slot> parents, Fate fate, auto log_odds_of) {
    for (const Slot parent : parents) {
      if (!MayCause(tracks_[parent], track) || FurnitureLogOdds(tracks_[parent], settings_) > 0)
        continue;
      Weigh(likeliest, {fate, log_odds_of(Sighting(tracks_[parent], sensor, plot.time_s)), parent});
    }
  };
  const auto mirror = [&](const Sighting& parent) {
    return MirrorLogOdds(ghost, parent, steadiness, reflectors, settings_);
  };
  const ObjectShape& shape = settings_.motion.shape;
  if (shape.indoors && track.CloudLooks() > 0) {
    weigh_each(Around(radar_m, ghost.range_m + shape.length_m), Fate::kReflection,
               [&](const Sighting& parent) {
                 return std::max<double>(track.echo()->mirror_log_odds,
                                         MultipathLogOdds(ghost, parent, steadiness, settings_));
               });
  }
  // The ghosts of ships and vehicles are parts of their groups.
  if (shape.extended || plot.noise_from != NoiseFrom::kPolar) return likeliest;
  weigh_each(NamesakesOf(slot), Fate::kReflection, mirror);
  if (const std::optional<Vector2> target_m = reflectors.Unmirror(ghost.offset_m))
    weigh_each(Around(radar_m + *target_m, MirrorToleranceM(ghost)), Fate::kReflection, mirror);
  weigh_each(
      Around(plot.position_m, kSplitWithinDeg * kRadiansPerDegree * ghost.range_m), Fate::kSplit,
      [&](const Sighting& parent) { return SplitLogOdds(ghost, parent, steadiness, settings_); });
  return likeliest;
}

Rival Rivals::AsMirrorImage(Slot slot, const Sensor& sensor) {
  const Track& track = tracks_[slot];
  const double time_s = track.horizontal.time_s;
  const Sighting ghost(track, sensor, time_s);
  Rival likeliest;
  for (const Slot parent : Around(sensor.PositionAt(time_s), ghost.range_m)) {
    // Evidence that has built up for one parent is not topped up by chance fits to others.
    if (track.echo()->mirror_log_odds > 0 && tracks_[parent].id != track.echo()->mirror.parent_id)
      continue;
    if (parent == slot || !tracks_[parent].established() || !MayCause(tracks_[parent], track))
      continue;
    Weigh(likeliest,
          {Fate::kReflection,
           MirrorEvidence(ghost, Sighting(tracks_[parent], sensor, time_s), settings_), parent});
  }
  return likeliest;
}

Rival Rivals::AsOriginal(Slot slot, const Measurement& plot) {
  Rival likeliest;
  if (!settings_.options.suppress_ghosts || plot.noise_from != NoiseFrom::kPolar) return likeliest;
  const Sensor& sensor = network_.sensors[plot.sensor];
  const Sighting original(tracks_[slot], sensor, plot.time_s);
  for (const Slot other : NamesakesOf(slot)) {
    const Track& image = tracks_[other];
    if (other == slot || !image.established() || image.latest_sensor != plot.sensor) continue;
    // Each plot that it has had while on the picture counts as a steady look.
    Weigh(likeliest, {Fate::kReflection,
                      MirrorLogOdds(Sighting(image, sensor, plot.time_s), original, image.hits,
                                    network_.reflectors.Of(plot.sensor), settings_),
                      other});
  }
  return likeliest;
}

Rival Rivals::AsContinuation(Slot slot, const Measurement& plot, const Match& match) {
  const Track& track = tracks_[slot];
  Rival likeliest;
  const auto weigh = [&](Slot old, auto log_odds_of) {
    if (old != kNoSlot && tracks_[old].alive() && tracks_[old].established())
      Weigh(likeliest, {Fate::kDuplicate, log_odds_of(tracks_[old]), old, /*continues=*/true});
  };
  weigh(match.runner_up, [&](const Track& old) {
    const double births_per_m2 = network_.sensors[plot.sensor].clutter.BirthDensity(plot);
    return ContinuationLogOdds(track, old, match.runner_up_likelihood_per_m2 / births_per_m2,
                               settings_);
  });
  if (plot.codes.address == Codes::kNone || !settings_.options.limit_returns) return likeliest;
  for (const Slot other : tracks_.WithKey(plot.codes.address, namesakes_))
    weigh(other, [&](const Track& old) { return NamesakeLogOdds(track, old, plot, settings_); });
  return likeliest;
}

Rival Rivals::AsDouble(Slot slot) {
  const Track& track = tracks_[slot];
  Rival likeliest;
  if (track.latest_sensor >= BiasEstimator::kMostSensors) return likeliest;
  const BiasEstimator& allowed = calibrator_.Allowed();
  const HorizontalFilter& filter = track.horizontal;
  // At its second plot, the other track's miss may not have been counted yet.
  const std::uint32_t looks = calibrator_.Settled() && track.hits <= 2 ? 0 : 1;
  const auto weigh_each = [&](std::span<const Slot> originals) {
    for (const Slot other : originals) {
      if (!tracks_[other].established()) continue;
      if (const auto pair = AsParallel(slot, other, filter.time_s, looks, network_, settings_)) {
        Weigh(likeliest, {Fate::kDuplicate, DoubleLogOdds(*pair, allowed, track.hits), other});
      }
    }
  };
  weigh_each(NamesakesOf(slot));
  const std::span<const Slot> around =
      Around(filter.position, ReachOfBias(track, allowed, network_));
  weigh_each(around);
  // Among many tracks, some move alike by chance.
  likeliest.log_odds -= std::log1p(around.size() / 8.0);
  return likeliest;
}

std::span<const Slot> Rivals::NamesakesOf(Slot slot) {
  const std::uint32_t key = tracks_[slot].identity.key();
  return key == Codes::kNone ? std::span<const Slot>() : tracks_.WithKey(key, namesakes_);
}

}  // namespace radartrack
