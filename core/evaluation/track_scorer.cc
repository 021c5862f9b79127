#include "radartrack/core/evaluation/track_scorer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack {
namespace {

constexpr double kChiSquared95 = 5.991464547;  // With two degrees of freedom.

double SquaredGap(const Vector3& truth, const Vector2& track) {
  const Vector2 gap = Horizontal(truth) - track;
  return Dot(gap, gap);
}

// On the cubic that has both states' positions and velocities.
Vector2 PositionBetween(const TruthState& from, const TruthState& to, double time_s) {
  const double interval_s = to.time_s - from.time_s;
  const double u = (time_s - from.time_s) / interval_s;
  const auto along = [&](double Vector3::*axis) {
    return std::lerp(from.position_m.*axis, to.position_m.*axis, u * u * (3 - 2 * u)) +
           interval_s * u * (1 - u) *
               (from.velocity_mps.*axis * (1 - u) - to.velocity_mps.*axis * u);
  };
  return {along(&Vector3::x), along(&Vector3::y)};
}

}  // namespace

void TrackScorer::Add(const TrackUpdate& update) {
  using enum StateCovariance::Index;
  waiting_.emplace(update.time_s,
                   Track{.id = update.track_id,
                         .shown = update.status == TrackStatus::kConfirmed ||
                                  update.status == TrackStatus::kCoasting,
                         .time_s = update.time_s,
                         .position_m = Horizontal(update.position_m),
                         .velocity_mps = Horizontal(update.velocity_mps),
                         .covariance_m2 = {update.covariance(kX, kX), update.covariance(kX, kY),
                                           update.covariance(kY, kY)}});
}

void TrackScorer::Compare(std::span<const TruthState> truth) {
  while (!truth.empty()) {
    const auto end = std::ranges::upper_bound(truth, truth.front().time_s, {}, &TruthState::time_s);
    CompareScan({truth.begin(), end});
    truth = {end, truth.end()};
  }
}

void TrackScorer::CompareScan(std::span<const TruthState> scan) {
  for (const TruthState& state : scan) {
    histories_.try_emplace(state.target, History{.first_s = state.time_s, .previous = state})
        .first->second.scans += 1;
  }
  const std::vector<Shown> picture = PictureAt(scan.front().time_s);
  const std::vector<Candidate> pairs = PairsWithinCutoff(scan, picture);
  for (const std::uint32_t chosen : solver_.Solve(scan.size(), picture.size(), pairs)) {
    if (chosen == AssignmentSolver::kUnassigned) continue;
    AddErrors(scan[pairs[chosen].row], picture[pairs[chosen].column]);
  }
  CountSwitchesAndJoins(scan, picture, pairs);
  for (const TruthState& state : scan) histories_[state.target].previous = state;
  ++scans_;
  target_scans_ += scan.size();
  track_scans_ += picture.size();
}

std::vector<TrackScorer::Shown> TrackScorer::PictureAt(double time_s) {
  while (!waiting_.empty() && waiting_.begin()->first <= time_s) {
    const Track track = waiting_.extract(waiting_.begin()).mapped();
    if (track.shown) {
      tracks_[track.id] = track;
    } else {
      tracks_.erase(track.id);
    }
  }
  std::vector<Shown> picture;
  picture.reserve(tracks_.size());
  for (const auto& [id, track] : tracks_) {
    picture.push_back({track.position_m + (time_s - track.time_s) * track.velocity_mps, &track});
  }
  std::ranges::stable_sort(picture, {}, [](const Shown& shown) { return shown.position_m.x; });
  return picture;
}

std::vector<Candidate> TrackScorer::PairsWithinCutoff(std::span<const TruthState> scan,
                                                      std::span<const Shown> picture) const {
  std::vector<Candidate> pairs;
  for (std::uint32_t row = 0; row < scan.size(); ++row) {
    const Vector3& target_m = scan[row].position_m;
    auto shown = std::ranges::partition_point(
        picture, [&](const Shown& any) { return any.position_m.x < target_m.x - cutoff_m_; });
    for (; shown != picture.end() && shown->position_m.x <= target_m.x + cutoff_m_; ++shown) {
      const double gain = cutoff_m_ * cutoff_m_ - SquaredGap(target_m, shown->position_m);
      if (gain > 0) {
        pairs.push_back({row, static_cast<std::uint32_t>(shown - picture.begin()), gain});
      }
    }
  }
  return pairs;
}

void TrackScorer::AddErrors(const TruthState& target, const Shown& shown) {
  const Track& track = *shown.track;
  ++pairs_;
  ++histories_[target.target].tracked_scans;
  position_errors_m2_ += SquaredGap(target.position_m, shown.position_m);
  velocity_errors_m2ps2_ += SquaredGap(target.velocity_mps, track.velocity_mps);

  const TruthState& previous = histories_[target.target].previous;
  if (track.time_s <= previous.time_s || track.covariance_m2.Trace() <= 0) return;
  const Vector2 error_m = PositionBetween(previous, target, track.time_s) - track.position_m;
  ++ellipses_;
  ellipses_holding_target_ += track.covariance_m2.MahalanobisSquared(error_m) <= kChiSquared95;
}

void TrackScorer::CountSwitchesAndJoins(std::span<const TruthState> scan,
                                        std::span<const Shown> picture,
                                        std::vector<Candidate> pairs) {
  const auto note_pair = [&](const Candidate& pair) {
    const std::uint64_t target = scan[pair.row].target;
    const auto latest = latest_targets_.try_emplace(picture[pair.column].track->id, target).first;
    joins_ += std::exchange(latest->second, target) != target;
  };
  std::vector<bool> target_kept(scan.size());
  std::vector<bool> track_kept(picture.size());
  for (const Candidate& pair : pairs) {
    const bool lasts = histories_[scan[pair.row].target].track == picture[pair.column].track->id;
    if (!lasts || track_kept[pair.column]) continue;
    target_kept[pair.row] = track_kept[pair.column] = true;
    note_pair(pair);
  }
  std::erase_if(pairs, [&](const Candidate& pair) {
    return target_kept[pair.row] || track_kept[pair.column];
  });
  for (const std::uint32_t chosen : solver_.Solve(scan.size(), picture.size(), pairs)) {
    if (chosen == AssignmentSolver::kUnassigned) continue;
    note_pair(pairs[chosen]);
    const TruthState& target = scan[pairs[chosen].row];
    History& history = histories_[target.target];
    if (history.track) {
      ++switches_;
    } else {
      ++targets_tracked_;
      confirmation_delays_s_ += target.time_s - history.first_s;
    }
    history.track = picture[pairs[chosen].column].track->id;
  }
}

TrackScore TrackScorer::Score() const {
  const double scans = std::max(scans_, 1.0);
  const double pairs = std::max(pairs_, 1.0);
  TrackScore score{.gospa_localisation_m = std::sqrt(position_errors_m2_ / scans),
                   .position_rmse_m = std::sqrt(position_errors_m2_ / pairs),
                   .velocity_rmse_mps = std::sqrt(velocity_errors_m2ps2_ / pairs),
                   .targets_per_scan = target_scans_ / scans,
                   .missed_per_scan = (target_scans_ - pairs_) / scans,
                   .false_per_scan = (track_scans_ - pairs_) / scans,
                   .switches = switches_,
                   .targets = histories_.size(),
                   .targets_tracked = targets_tracked_,
                   .joins = joins_};
  score.gospa_missed_m = cutoff_m_ * std::sqrt(score.missed_per_scan / 2);
  score.gospa_false_m = cutoff_m_ * std::sqrt(score.false_per_scan / 2);
  score.gospa_m = std::hypot(score.gospa_localisation_m, score.gospa_missed_m, score.gospa_false_m);
  double worst = -1;
  for (const auto& [target, history] : histories_) {
    const double missed = history.scans - history.tracked_scans;
    score.targets_hidden += missed > history.tracked_scans;
    if (missed * missed / history.scans <= worst) continue;
    worst = missed * missed / history.scans;
    score.worst_target = target;
    score.worst_missed_share = missed / history.scans;
  }
  if (targets_tracked_ > 0) score.time_to_confirm_s = confirmation_delays_s_ / targets_tracked_;
  if (ellipses_ > 0) score.inside_ellipse_share = ellipses_holding_target_ / ellipses_;
  return score;
}

}  // namespace radartrack
