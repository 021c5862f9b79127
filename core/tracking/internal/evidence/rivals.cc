#include "radartrack/core/tracking/internal/evidence/rivals.h"

#include <numbers>
#include "radartrack/core/tracking/internal/evidence/ghosts.h"
#include "radartrack/core/tracking/internal/evidence/parts.h"
#include "radartrack/core/tracking/internal/evidence/record.h"
#include "radartrack/core/tracking/internal/evidence/same_target.h"
#include "radartrack/core/tracking/internal/support/quantile.h"

namespace radartrack {
namespace {

// A sensor that flags a plot as a reflection is seldom wrong.
constexpr double kFlaggedLogOdds = 100;
// The density of fresh clutter is judged by the distance to this many of its plots.
constexpr std::size_t kFreshPlots = 5;
// A target is this much less likely to come back beyond its gate than the tail of its density says.
constexpr double kBeyondTheGate = 0.1;

void Weigh(Rival& likeliest, const Rival& rival) {
  if (rival.log_odds > likeliest.log_odds) likeliest = rival;
}

// Whether `parent` has a target that is in sight, or is as likely to have one as `track` is.
bool MayCause(const Track& parent, const Track& track) {
  if (&parent == &track || parent.status == TrackStatus::kLost ||
      parent.identity.Excludes(track.identity))
    return false;
  return parent.established() || (parent.misses == 0 && parent.hits + 1 >= track.hits);
}

}  // namespace

Rival Rivals::Likeliest(Slot slot, const Measurement& plot, const Match& match) {
  const Track& track = tracks_[slot];
  const Sensor& sensor = network_.sensors[plot.sensor];
  Rival likeliest{Fate::kTooSlow, TooSlowLogOdds(track, settings_)};
  if (likeliest.log_odds > 0) return likeliest;
  if (settings_.options.confirmation == Confirmation::kExistence) {
    Weigh(likeliest, {Fate::kUnconfirmed, ChainLogOdds(track, tracks_.candidacy(slot).steadiness,
                                                       settings_.Of(sensor.kind()))});
    Weigh(likeliest, AsFreshClutter(slot, plot, match));
    Weigh(likeliest, {Fate::kUnconfirmed, BunchLogOdds(track, sensor)});
  }
  Weigh(likeliest, {Fate::kStationary, SceneryLogOdds(track, sensor, settings_)});
  Weigh(likeliest,
        {Fate::kPart, grouper_.NeedLogOdds(plot, sensor) - tracks_.candidacy(slot).steadiness});
  if (sensor.config().grouping.value_or(sensor.surroundings().indoors))
    Weigh(likeliest, AsPart(slot, sensor));
  if (settings_.options.suppress_ghosts) Weigh(likeliest, AsGhost(slot, plot));
  if (network_.Calibrates(settings_)) Weigh(likeliest, AsDouble(slot));
  Weigh(likeliest, AsContinuation(slot, plot, match));
  return likeliest;
}

Rival Rivals::OfReports(Slot slot, const Measurement& report) {
  Rival likeliest{Fate::kTooSlow, TooSlowLogOdds(tracks_[slot], settings_)};
  if (settings_.options.suppress_ghosts && report.flags.reflection)
    Weigh(likeliest, AsGhost(slot, report));
  if (network_.Calibrates(settings_)) Weigh(likeliest, AsDouble(slot));
  return likeliest;
}

// Clutter that has just come, as a shower does, is not on the map yet. But it has left many tracks
// of one plot around, and each plot of this track is worth that much less than was reckoned.
Rival Rivals::AsFreshClutter(Slot slot, const Measurement& plot, const Match& match) {
  const Track& track = tracks_[slot];
  // In a sensor's first scans every target leaves such a track.
  if (network_.sensors[plot.sensor].clutter.scans() < 2 * kOverdueScans) return {};
  const double mapped_per_m2 = match.clutter_density_per_m2;
  std::vector<double> distances_m;
  for (const Slot other : Around(plot.position_m, 0.5 / std::sqrt(mapped_per_m2))) {
    if (tracks_[other].hits == 1 && tracks_[other].latest_sensor == plot.sensor)
      distances_m.push_back(Length(tracks_[other].horizontal.position - plot.position_m));
  }
  if (distances_m.size() < kFreshPlots) return {};
  // Those plots have come over several scans, so one scan leaves about one in their circle.
  const double fresh_per_m2 =
      1 / (std::numbers::pi *
           Square(Quantile(distances_m, (kFreshPlots - 1.0) / (distances_m.size() - 1))));
  return {Fate::kUnconfirmed,
          std::min<double>(track.hits, 5) * std::log(fresh_per_m2 / mapped_per_m2) -
              track.existence.LogOdds() + std::log(4)};
}

Rival Rivals::AsPart(Slot slot, const Sensor& sensor) {
  const Track& track = tracks_[slot];
  const double length_m = sensor.shape().length_m;
  Rival likeliest;
  for (const Slot other : Around(track.horizontal.position, length_m)) {
    const Track& parent = tracks_[other];
    if (!SeniorTo(parent, track) || !MayCause(parent, track) ||
        Length(parent.horizontal.position - track.horizontal.position) > length_m)
      continue;
    if (SceneryLogOdds(parent, sensor, settings_) > 0 &&
        SceneryLogOdds(track, sensor, settings_) < 0)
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
      if (!MayCause(tracks_[parent], track) ||
          SceneryLogOdds(tracks_[parent], sensor, settings_) > 0)
        continue;
      Weigh(likeliest, {fate, log_odds_of(Sighting(tracks_[parent], sensor, plot.time_s)), parent});
    }
  };
  const auto mirror = [&](const Sighting& parent) {
    return MirrorLogOdds(ghost, parent, steadiness, reflectors, settings_);
  };
  const ObjectShape& shape = sensor.shape();
  if (sensor.surroundings().indoors && track.CloudLooks() > 0) {
    weigh_each(Around(radar_m, ghost.range_m + shape.length_m), Fate::kReflection,
               [&](const Sighting& parent) {
                 return std::max<double>(track.echo()->mirror_log_odds,
                                         MultipathLogOdds(ghost, parent, steadiness));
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

Rival Rivals::AsContinuation(Slot slot, const Measurement& plot, const Match& match) {
  const Track& track = tracks_[slot];
  Rival likeliest;
  const auto weigh = [&](Slot old, auto log_odds_of) {
    if (old != kNoSlot && tracks_[old].alive() && tracks_[old].established() &&
        !tracks_[old].identity.Excludes(track.identity))
      Weigh(likeliest, {Fate::kDuplicate, log_odds_of(tracks_[old]), old, tracks_[old].kind});
  };
  const double births_per_m2 = network_.sensors[plot.sensor].clutter.BirthDensity(plot);
  weigh(match.runner_up, [&](const Track& old) {
    return ContinuationLogOdds(track, old, match.runner_up_likelihood_per_m2 / births_per_m2,
                               old.Model(settings_));
  });
  // A track that has only just lost its plots may have been left behind by one beyond its gate, and
  // so be of a livelier class than was thought.
  const Sensor& sensor = network_.sensors[plot.sensor];
  for (const Slot other :
       Around(plot.position_m, 2 * kGateSigmas * std::sqrt(plot.Noise().Trace()) +
                                   2 * sensor.period_s() * Length(track.horizontal.velocity))) {
    const Track& old = tracks_[other];
    if (old.misses == 0 || !old.established() || old.identity.Excludes(track.identity) ||
        track.born_s - old.horizontal.time_s > kOverdueScans * sensor.period_s())
      continue;
    for (const Motion kind : kClasses) {
      const TrackModel& model = settings_.Of(kind);
      if (kind != old.kind &&
          (model.sudden_mps2 <= old.Model(settings_).sudden_mps2 || !settings_.adapts))
        continue;
      const double density =
          GateStatisticsOf(old.horizontal, old.ObservationOf(plot, settings_), model)
              .density_per_m2;
      const double odds =
          kBeyondTheGate * density * old.identity.LikelihoodRatio(plot.codes) / births_per_m2;
      const double prior = kind == old.kind ? 0
                                            : sensor.traffic.PriorLogOdds(
                                                  kind, settings_.options.motion.has_value());
      Weigh(likeliest,
            {Fate::kDuplicate, prior + SwerveLogOdds(track, old, odds, settings_), other, kind});
    }
  }
  if (sensor.surroundings().has_scenery) {
    for (const Slot other : Around(plot.position_m, 2 * sensor.shape().length_m))
      weigh(other, [&](const Track& old) {
        return RisingLogOdds(track, old, settings_.Of(sensor.kind()));
      });
  }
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
