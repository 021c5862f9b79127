#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"

#include <algorithm>
#include <utility>

#include "radartrack/core/tracking/internal/evidence/record.h"
#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"
#include "radartrack/core/tracking/internal/life_cycle/look_schedule.h"
#include "radartrack/core/tracking/internal/life_cycle/report.h"
#include "radartrack/core/tracking/internal/life_cycle/track_logic.h"
#include "radartrack/core/tracking/internal/reports/report_habits.h"

namespace radartrack {
namespace {

// Bounds on a new track's probability of existence. Tuned.
constexpr double kMinBirthProbability = 0.0013;
constexpr double kMaxBirthProbability = 0.12;
constexpr double kLeastLostExistence = 0.05;
constexpr double kExistenceBeforeStall = 0.99;
constexpr double kInnovationMemory = 500;  // Updates.

// One feed may carry both ships and aircraft.
Motion FirstClass(const Measurement& plot, const Sensor& sensor, const Settings& settings) {
  if (settings.options.motion || !IsReport(plot, sensor, settings)) return sensor.kind();
  if (plot.mmsi != Codes::kNone) return Motion::kSea;
  return sensor.kind() == Motion::kSea ? Motion::kAir : sensor.kind();
}

bool MayStartAt(Vector2 position_m, const SceneConfig& config,
                const std::optional<LocalFrame>& map) {
  const auto bars = [&](const NoStartZone& zone) { return Contains(zone.polygon_m, position_m); };
  const auto holds = [&](const Zone& zone) {
    if (zone.polygon_deg.empty()) return Contains(zone.polygon_m, position_m);
    if (!map) return false;
    // A zone across the antimeridian has longitudes beyond 180 degrees.
    const GeodeticPoint place = map->FromMap({position_m.x, position_m.y, 0});
    return Contains(zone.polygon_deg, {place.longitude_deg, place.latitude_deg}) ||
           Contains(zone.polygon_deg, {place.longitude_deg + 360, place.latitude_deg});
  };
  return std::ranges::none_of(config.no_start_zones, bars) &&
         (config.start_zones.empty() || std::ranges::any_of(config.start_zones, holds));
}

std::uint64_t& CountOf(TrackStatus status, SceneCounters& counters) {
  switch (status) {
    case TrackStatus::kTentative:
      return counters.tracks_tentative;
    case TrackStatus::kConfirmed:
      return counters.tracks_confirmed;
    case TrackStatus::kCoasting:
      return counters.tracks_coasting;
    default:
      return counters.tracks_lost;
  }
}

}  // namespace

double LifeCycle::Hit(const Measurement& plot, const Group* group, Match& match,
                      Correction<double>& correction, Rivals& rivals) {
  Slot& slot = match.slot;
  Sensor& sensor = network_.sensors[plot.sensor];
  Track* track = &tracks_[slot];
  if (!track->established() && plot.has_range_rate() && !plot.filters_range_rate &&
      !sensor.groups())
    match.fit.likelihood_per_m2 *= SmoothnessRatio(tracks_.candidacy(slot), plot, sensor);
  track->existence = track->existence.Aged(EndingProbability(sensor));
  track->existence.Observe(sensor.detection_probability(),
                           match.fit.likelihood_per_m2 / match.clutter_density_per_m2);
  const double interval_s = plot.time_s - track->horizontal.time_s;
  if (match.fit.outruns) [[unlikely]] {
    HorizontalFilter unsure = track->horizontal;
    unsure.vv = Widened(unsure.vv, Square(Length(plot.position_m - unsure.position) / interval_s));
    correction = Corrected(unsure, track->ObservationOf(plot, settings_), track->Model(settings_));
  }
  if (track->extras || !sensor.scan.scans) track->NoteSource(plot, sensor.scan.scans);
  const bool after_misses = track->misses > 0;
  track->Update(plot, match.fit, correction, settings_);
  if (plot.velocity_mps()) UseVelocity(*track, plot, sensor);
  if (DueForClassReview(*track)) Classify(slot, sensor, interval_s);

  if (KeepsEchoes(sensor, settings_))
    FollowEcho(*track, plot, correction.manoeuvre_probability, sensor, settings_);
  if (group != nullptr)
    track->EnsureEcho().AddGroup(plot, group->members, group->spread_m2,
                                 track->horizontal.position);
  if (sensor.surroundings().has_scenery) NoteMotion(*track, plot, group, after_misses);

  TrackStatus status = TrackStatus::kConfirmed;
  if (!track->established()) {
    status = Decide(plot, match, rivals);
  } else if (match.runner_up != kNoSlot) {
    WeighRunnerUp(plot, match);
  }
  TrackEvent event{plot.time_s, status, &plot};
  if (correction.manoeuvre_probability > 0.5) event.reset_reason = ResetReason::kManoeuvre;
  Conclude(slot, plot, event);
  return status == TrackStatus::kConfirmed ? 1 : tracks_[slot].existence.visible();
}

void LifeCycle::Conclude(Slot slot, const Measurement& plot, TrackEvent event) {
  Track& track = tracks_[slot];
  const TrackStatus status = event.status;
  if (status == TrackStatus::kTentative) ledger_.Review(slot, plot.time_s);
  if (status == TrackStatus::kConfirmed) {
    if (track.status == TrackStatus::kLost && event.reset_reason != ResetReason::kMoved)
      event.reset_reason = ResetReason::kReacquired;
    if (track.status == TrackStatus::kTentative) {
      ++scene_.counters.tracks_total;
      Sensor& sensor = network_.sensors[plot.sensor];
      sensor.clutter.AddBirth(plot);
      if (sensor.surroundings().indoors) DoubtRestingNeighbours(track, sensor);
    } else {
      double& mean = scene_.counters.mean_normalised_innovation_squared;
      scene_.innovations = std::min(scene_.innovations + 1, kInnovationMemory);
      mean += (track.distance_squared - mean) * (1 / scene_.innovations);
    }
  }
  const bool confirms = status == TrackStatus::kConfirmed && !track.established();
  SetStatus(track, status);
  if (confirms) ledger_.Settle(slot);
  Expect(slot, plot);
  Report(track, event, network_, scene_);
}

void LifeCycle::Start(const Measurement& plot, const Group* group, Match& match,
                      double probability) {
  const bool barred = !MayStartAt(plot.position_m, scene_.config, network_.map);
  if (barred || scene_.full()) {
    if (!barred) ++scene_.counters.plots_degraded;
    if (match.slot != kNoSlot) return ledger_.Credit(match.slot, plot, group);
    return ledger_.SetAside(plot, group, barred ? Fate::kNoStartZone : Fate::kTrackLimit);
  }

  Sensor& sensor = network_.sensors[plot.sensor];
  if (sensor.clutter.OnAFixedEcho(plot)) ledger_.WatchSetAside(plot, Fate::kUnconfirmed);
  const double share =
      plot.plot_count * sensor.clutter.BirthDensity(plot) / match.clutter_density_per_m2;
  const Slot slot = tracks_.Add(plot, FirstClass(plot, sensor, settings_), settings_);
  Track& track = tracks_[slot];
  track.id = scene_.next_track_id++;
  track.existence =
      Existence(probability * std::clamp(share, kMinBirthProbability, kMaxBirthProbability));
  ++scene_.counters.tracks_tentative;
  if (!sensor.scan.scans) track.NoteSource(plot, /*scans=*/false);
  if (IsReport(plot, sensor, settings_)) {
    ReportHistory& history = track.EnsureReports();
    history.timing_variance_s2 = sensor.reporting.timing_variance_s2;
    UseVelocity(track, plot, sensor);
    NoteHeard(history, track, plot, sensor);
    NoteFix(history, track, plot);
  } else {
    UseVelocity(track, plot, sensor);
  }
  if (KeepsEchoes(sensor, settings_)) FollowEcho(track, plot, 0, sensor, settings_);
  if (group != nullptr)
    track.EnsureEcho().AddGroup(plot, group->members, group->spread_m2, plot.position_m);
  if (sensor.surroundings().has_scenery) NoteMotion(track, plot, group, /*after_misses=*/false);
  // Only M-of-N confirms a track at its first plot, and no rival can be weighed on so little.
  if (StandsOutFromClutter(track, settings_) && TooSlowLogOdds(track, settings_) <= 0) {
    SetStatus(track, TrackStatus::kConfirmed);
    ++scene_.counters.tracks_total;
  }
  ledger_.Credit(slot, plot, group);
  Candidacy& candidacy = tracks_.candidacy(slot);
  candidacy.range_rate_mps = plot.range_rate_mps;
  candidacy.lender = match.slot;
  candidacy.borrowed_plots = candidacy.plots;
  // Its second plot is looked for at any speed, as far out as clutter is unlikely to come first.
  const double clear_m =
      1 / std::sqrt(kOutrunningSpan * std::numbers::pi * match.clutter_density_per_m2);
  Expect(slot, plot,
         settings_.options.max_speed_mps
             ? 0
             : std::min(kFastestTargetMps, clear_m / sensor.period_s()));
  // A plot is behind one update only, and this one may have gone to another track too.
  const Measurement* behind = match.slot == kNoSlot ? &plot : nullptr;
  Report(track, {plot.time_s, track.status, behind, ResetReason::kNewTrack}, network_, scene_);
  match.slot = slot;
}

void LifeCycle::Miss(Slot slot, double now_s) {
  Track& track = tracks_[slot];
  const LookOutcome outcome = TakeLooks(track, now_s, network_.sensors, settings_);
  const Sensor& sensor = network_.sensors[track.latest_sensor];
  track.unwatched |= sensor.silent;
  TrackStatus status = StatusAfterMiss(track, now_s, outcome.covered, sensor, settings_);
  if (sensor.surroundings().has_scenery && outcome.missed && outcome.covered &&
      track.established() && track.status != TrackStatus::kLost &&
      HoldAtRest(slot, now_s, status != TrackStatus::kCoasting))
    status = TrackStatus::kCoasting;
  // A track that no sensor looks for any more may still return by its address.
  if (status == TrackStatus::kDeleted && now_s < RememberedUntilS(track, settings_) &&
      (track.established() || tracks_.candidacy(slot).fate != Fate::kWild)) {
    track.looks = {};
    status = track.established() ? TrackStatus::kLost : TrackStatus::kTentative;
  }
  if (status == TrackStatus::kLost && settings_.options.limit_returns)
    track.existence.KeepHidden(kLeastLostExistence);
  if (outcome.missed && !track.established())
    CountLook(tracks_.candidacy(slot), /*hit=*/false, sensor);

  if (status == TrackStatus::kDeleted) {
    return Delete(slot, now_s,
                  !outcome.covered      ? DeletionReason::kLeftCoverage
                  : track.established() ? DeletionReason::kTimedOut
                                        : DeletionReason::kUnconfirmed);
  }
  if ((status == TrackStatus::kLost || track.looks.empty()) && scene_.full()) {
    return Delete(slot, now_s, DeletionReason::kTrackLimit);
  }
  Schedule(slot, now_s);
  const bool news =
      status == TrackStatus::kLost ? track.status != TrackStatus::kLost : outcome.missed;
  if (!news) return;
  SetStatus(track, status);
  Report(track, {now_s, status}, network_, scene_);
}

void LifeCycle::ForgetMisses(Slot slot, double time_s) {
  Track& track = tracks_[slot];
  if (track.looks.empty() && !track.Reporting(time_s)) return;
  if (track.AtRest()) RewindRest(slot, time_s);
  const double period_s = network_.sensors[track.latest_sensor].period_s();
  const auto misses =
      static_cast<std::uint32_t>(std::max(0.0, time_s - track.horizontal.time_s) / period_s);
  if (misses < track.misses) {
    track.looks_taken -= track.misses - misses;
    track.misses = misses;
    if (track.established() && misses <= 1) track.existence = Existence(kExistenceBeforeStall);
  }
  track.looks = {};
  track.looks.Expect(track.latest_sensor, time_s + (1 + kFrameJitter) * period_s);
  Schedule(slot, time_s);
}

Slot LifeCycle::Adopt(TrackTable& from, Slot there, std::uint32_t sensor) {
  const Slot slot = tracks_.Add({}, {}, settings_);
  Track track = std::move(from[there]);
  tracks_.candidacy(slot) = from.candidacy(there);
  tracks_.candidacy(slot).lender = kNoSlot;
  from.Remove(there);
  track.latest_sensor = sensor;
  track.looks = {};
  track.looks.Expect(sensor, track.horizontal.time_s + (track.misses + (1 + kFrameJitter)) *
                                                           network_.sensors[sensor].period_s());
  tracks_.bound(slot) = GateBound(track, sensor, track.horizontal.time_s, settings_);
  tracks_[slot] = std::move(track);
  tracks_.SetKey(slot);
  return slot;
}

void LifeCycle::Relocate(Slot slot, const std::function<Vector2(Vector2)>& moved, double now_s) {
  Track& track = tracks_[slot];
  HorizontalFilter& filter = track.horizontal;
  const Vector2 position_m = moved(filter.position);
  filter.velocity = moved(filter.position + filter.velocity) - position_m;
  filter.acceleration = moved(filter.position + filter.acceleration) - position_m;
  filter.position = position_m;
  tracks_.bound(slot) =
      GateBound(track, track.latest_sensor, tracks_.bound(slot).opens_s(), settings_);
  Schedule(slot, now_s);
}

void LifeCycle::Recalibrate(Slot slot, double now_s) {
  const Sensor& sensor = network_.sensors[tracks_[slot].latest_sensor];
  // A corrected clock moves the track along its course. An unsure velocity makes the place unsure.
  HorizontalFilter& filter = tracks_[slot].horizontal;
  const double by_s = sensor.correction->time_s;
  filter.position = filter.position + by_s * filter.velocity;
  filter.pp = filter.pp + Square(by_s) * filter.vv + PlusTransposed(by_s * filter.pv);
  filter.pv = filter.pv + by_s * AsMatrix(filter.vv);
  filter.pa = filter.pa + by_s * filter.va;
  Relocate(
      slot, [&](Vector2 point_m) { return sensor.Debiased(point_m, now_s, *sensor.correction); },
      now_s);
}

void LifeCycle::Delete(Slot slot, double time_s, DeletionReason reason,
                       std::optional<std::uint64_t> merged_into) {
  const Track& track = tracks_[slot];
  if (!track.established() && !merged_into) {
    if (tracks_.candidacy(slot).fate == Fate::kReflection)
      CountEcho(network_.sensors[track.latest_sensor]);
    ledger_.Close(slot);
  }
  Report(track,
         {.time_s = time_s,
          .status = TrackStatus::kDeleted,
          .deletion_reason = reason,
          .merged_into = merged_into},
         network_, scene_);
  --CountOf(track.status, scene_.counters);
  tracks_.Remove(slot);
}

void LifeCycle::Expect(Slot slot, const Measurement& plot, double any_speed_mps) {
  Track& track = tracks_[slot];
  const LookWindow window = NextLook(track, plot, network_.sensors[plot.sensor], settings_);
  track.looks.Expect(plot.sensor, window.due_s);
  if (plot.codes != Codes{}) tracks_.SetKey(slot);
  tracks_.bound(slot) = GateBound(track, plot.sensor, window.opens_s, settings_);
  if (any_speed_mps > 0) tracks_.bound(slot).AllowSpeed(any_speed_mps);
  Schedule(slot, plot.time_s);
}

void LifeCycle::Schedule(Slot slot, double now_s) {
  if (tracks_[slot].looks.empty())
    return tracks_.Shelve(slot, RememberedUntilS(tracks_[slot], settings_));
  // The slice in which a look falls due may hold plots from up to half a scan after it.
  const Look& next = tracks_[slot].looks.Next();
  tracks_.Schedule(slot, now_s, next.due_s, network_.sensors[next.sensor].period_s() / 2,
                   settings_);
}

void LifeCycle::SetStatus(Track& track, TrackStatus status) {
  if (status == track.status) return;
  --CountOf(track.status, scene_.counters);
  ++CountOf(status, scene_.counters);
  track.status = status;
}

}  // namespace radartrack
