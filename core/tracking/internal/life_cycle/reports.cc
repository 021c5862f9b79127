// The life of a track whose target names itself, by ADS-B, AIS or the like.

#include <fmt/core.h>

#include <algorithm>

#include "radartrack/core/tracking/internal/evidence/record.h"
#include "radartrack/core/tracking/internal/life_cycle/echo_update.h"
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/reports/report_habits.h"

namespace radartrack {
namespace {

// The existence of a track with one report, and of one with more.
constexpr double kLoneReportExistence = 0.5;
constexpr double kReportingExistence = 0.999;
// A run of this many reports from elsewhere moves a track whose own have stopped. While its own go
// on, the longer run shows a second target with the same address.
// It takes as many to confirm a track that is faster than its class, and to merge two namesakes
// whose gates both hold the reports.
constexpr std::uint32_t kReportsToMove = 3;
constexpr std::uint32_t kReportsOfANamesake = 5;
// Twins differ in velocity by no more than this share of it, and so much besides.
constexpr double kTwinSpeedShare = 0.15;
constexpr double kTwinSpeedMps = 1;
// A sensor's reported velocities are doubted aloud when this many more are wrong than right.
constexpr std::int32_t kFalseVelocitiesToWarn = 30;

// When the track's own target was last heard of.
double HeardS(const Track& track) {
  return track.reports() != nullptr ? track.reports()->heard_s : track.horizontal.time_s;
}

}  // namespace

void LifeCycle::TakeReport(Measurement& report, Match& match, Rivals& rivals) {
  using enum ReportCheck::Verdict;
  Sensor& sensor = network_.sensors[report.sensor];
  const Slot matched = std::exchange(match.slot, kNoSlot);
  Slot established = kNoSlot;
  ReportCheck best;
  std::pair<bool, double> best_rank{false, 0};
  Slot twin = kNoSlot;  // Another track on the picture that the report fits.
  for (const Slot slot : tracks_.WithKey(report.codes.address, namesakes_)) {
    const Track& track = tracks_[slot];
    const ReportCheck check = CheckReport(track, report, sensor, settings_);
    if (track.established()) established = slot;
    // Two targets seldom share an address, so a known one that could have sent the report did.
    const std::pair rank(track.established() && check.verdict >= kInGate, check.density_per_m2);
    if (rank.first && best_rank.first) twin = rank > best_rank ? match.slot : slot;
    // So great a speed is believed only when many lone reports have found no slower explanation.
    if (rank <= best_rank || (check.outruns && namesakes_.size() < kReportsOfANamesake)) continue;
    best = check;
    best_rank = rank;
    match.slot = slot;
  }
  if (namesakes_.empty() && matched != kNoSlot && tracks_[matched].alive() &&
      !IsAddress(tracks_.key(matched))) {
    best = CheckReport(tracks_[matched], report, sensor, settings_);
    if (best.verdict == kInGate) match.slot = matched;
  }
  if (match.slot == kNoSlot) return StartFromReport(report, match, established);

  Track& track = tracks_[match.slot];
  if (best.verdict == kRepeat) {
    if (track.status != TrackStatus::kLost) NoteHeard(*track.reports(), track, report, sensor);
    match.slot = kNoSlot;
    return ledger_.SetAside(report, nullptr, Fate::kDuplicate);
  }
  UpdateByReport(match.slot, best, report);
  report = best.report;

  TrackEvent event{report.time_s, TrackStatus::kConfirmed, &report};
  if (best.verdict == kSurprise && track.hits > 2) event.reset_reason = ResetReason::kManoeuvre;
  if (const Slot young = match.slot; !track.established()) {
    event.status = DecideOnReports(match, report, rivals);
    if (match.slot != young) event.reset_reason = ResetReason::kMoved;
  }
  if (event.status == TrackStatus::kConfirmed && namesakes_.size() > 1)
    WeighTwin(match, twin, report.time_s);
  Conclude(match.slot, report, event);
  ledger_.Credit(match.slot, report, nullptr);
}

void LifeCycle::WeighTwin(Match& match, Slot twin, double time_s) {
  float& turns = tracks_.candidacy(match.slot).turns;
  const Vector2 velocity_mps = tracks_[match.slot].horizontal.velocity;
  const bool alike = twin != kNoSlot && Length(tracks_[twin].horizontal.velocity - velocity_mps) <=
                                            kTwinSpeedShare * Length(velocity_mps) + kTwinSpeedMps;
  turns = alike ? turns + 1 : 0;
  if (!alike || turns + tracks_.candidacy(twin).turns < kReportsOfANamesake) return;
  turns = 0;
  if (SeniorTo(tracks_[match.slot], tracks_[twin]))
    return Absorb(match.slot, twin, Fate::kDuplicate, time_s);
  match.slot = HandOver(match.slot, twin, time_s);
}

void LifeCycle::StartFromReport(const Measurement& report, Match& match, Slot namesake) {
  match.clutter_density_per_m2 = network_.sensors[report.sensor].clutter.ClutterDensity(report);
  Start(report, nullptr, match, 1);
  if (match.slot == kNoSlot) return;
  tracks_[match.slot].existence = Existence(kLoneReportExistence);
  if (namesake == kNoSlot) return;
  if (ReportHistory* history = tracks_[namesake].reports())
    NoteWild(*history, tracks_[namesake], report);
  tracks_.candidacy(match.slot).fate = Fate::kWild;
  tracks_.candidacy(match.slot).parent_id = tracks_[namesake].id;
}

void LifeCycle::UpdateByReport(Slot slot, const ReportCheck& check, const Measurement& raw) {
  Track& track = tracks_[slot];
  const Measurement& report = check.report;
  Sensor& sensor = network_.sensors[report.sensor];
  const bool first = track.reports() == nullptr;
  ReportHistory& history = track.EnsureReports();
  if (first) history.timing_variance_s2 = sensor.reporting.timing_variance_s2;
  const double interval_s = report.time_s - track.horizontal.time_s;
  const bool after_silence = !first && interval_s > history.overdue_s;
  if (!after_silence) LearnErrors(history, track, raw, sensor, settings_);

  Observation<double> observation = track.ObservationOf(report, settings_);
  // A tracking index stands for a run of positions alone, so reported velocities do without it.
  if (report.velocity_mps() && history.trusts_velocity) {
    observation.has_range_rate = 1;
    observation.same_sensor = 0;
  }
  const Correction<double> correction =
      Corrected(FilterFor(track, check, settings_), observation, track.Model(settings_));
  const double off_m = Length({correction.along.innovation_m, correction.across.innovation_m});
  track.NoteSource(report, /*scans=*/false);
  track.Update(report, {}, correction, settings_);
  // The way across a silence gives the mean velocity over it. If that is not what was expected, the
  // present one may be off by as much again.
  if (after_silence && settings_.options.filter != FilterKind::kAlpha)
    track.horizontal.vv = Widened(track.horizontal.vv, Square(off_m / interval_s));
  UseVelocity(track, raw, sensor);
  track.existence = Existence(kReportingExistence);
  NoteHeard(history, track, report, sensor);
  NoteFix(history, track, report);
  if (DueForClassReview(track)) Classify(slot, sensor, interval_s);
  if (settings_.options.min_speed_mps > 0)
    FollowEcho(track, report, correction.manoeuvre_probability, sensor, settings_);
}

void LifeCycle::UseVelocity(Track& track, const Measurement& plot, Sensor& sensor) {
  const std::optional<Vector2> velocity_mps = plot.velocity_mps();
  const double sigma_mps = *sensor.config().sigma_range_rate_mps;
  if (IsReport(plot, sensor, settings_)) {
    const std::int32_t false_before = sensor.reporting.false_velocities;
    if (CheckVelocity(*track.reports(), plot, sensor))
      track.TakeVelocity(*velocity_mps, sigma_mps, settings_);
    if (false_before >= kFalseVelocitiesToWarn ||
        sensor.reporting.false_velocities < kFalseVelocitiesToWarn)
      return;
    sensor.reporting.false_velocities *= 10;  // So that one doubt is not told again and again.
    scene_.Notify(
        Notice::Kind::kSettingDoubted,
        fmt::format("most speeds and courses that {} reports contradict its positions, and "
                    "are not used; check their units",
                    sensor.name()));
  } else if (velocity_mps) {
    // With no history to check it by, a velocity must lie in the filter's gate.
    const HorizontalFilter& filter = track.horizontal;
    const double sudden_mps = track.Model(settings_).sudden_mps2 * sensor.period_s() / 2;
    if (Widened(filter.vv, Square(sigma_mps) + Square(sudden_mps))
            .MahalanobisSquared(*velocity_mps - filter.velocity) <=
        Square(*settings_.options.gate_sigmas))
      track.TakeVelocity(*velocity_mps, sigma_mps, settings_);
  }
}

TrackStatus LifeCycle::DecideOnReports(Match& match, const Measurement& report, Rivals& rivals) {
  const Track& track = tracks_[match.slot];
  Candidacy& candidacy = tracks_.candidacy(match.slot);
  CountLook(candidacy, /*hit=*/true, network_.sensors[report.sensor]);
  const double lived_s = report.time_s - track.born_s;
  // Two reports confirm a track, unless they leave its speed unknown or out of the ordinary.
  const bool has_speed =
      report.velocity_mps() || Square(lived_s) >= 3 * track.reports()->timing_variance_s2;
  const bool ordinary = Length(track.horizontal.velocity) <= track.Model(settings_).max_speed_mps;
  const bool enough = settings_.options.confirmation == Confirmation::kMOfN
                          ? track.hits >= settings_.options.confirm_hits
                          : track.hits >= (!ordinary   ? kReportsOfANamesake
                                           : has_speed ? 2
                                                       : 3);
  if (!enough) return TrackStatus::kTentative;

  Slot silent = kNoSlot;
  bool rivalled = false;
  for (const Slot slot : tracks_.WithKey(report.codes.address, namesakes_)) {
    const Track& old = tracks_[slot];
    if (!old.established()) continue;
    rivalled = true;
    if (HeardS(old) > track.born_s) continue;
    // A target that reports seldom may still be where it was, unless it could have come here.
    const double usual_s = old.reports() != nullptr
                               ? old.reports()->interval_s
                               : network_.sensors[old.latest_sensor].period_s();
    const double way_m = Length(track.horizontal.position - old.horizontal.position);
    if (report.time_s - HeardS(old) >= kOverdueScans * usual_s ||
        way_m <= old.Model(settings_).max_speed_mps * (report.time_s - old.horizontal.time_s))
      silent = slot;
  }
  if (silent != kNoSlot && track.hits >= kReportsToMove) {
    match.slot = HandOver(match.slot, silent, report.time_s);
    return TrackStatus::kConfirmed;
  }
  if (rivalled && track.hits < kReportsOfANamesake) return TrackStatus::kTentative;
  const Rival rival = rivals.OfReports(match.slot, report);
  if (rival.log_odds <= 0) return TrackStatus::kConfirmed;
  candidacy.fate = rival.fate;
  candidacy.parent_id = rival.parent != kNoSlot ? tracks_[rival.parent].id : 0;
  return TrackStatus::kTentative;
}

}  // namespace radartrack
