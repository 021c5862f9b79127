#include "radartrack/core/smoothing/internal/track_window.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <utility>

#include "radartrack/core/geometry/plane.h"

namespace radartrack::smoothing {
namespace {

// Each row is smoothed with at least this many on either side, where the track has them.
constexpr std::size_t kOverlapRows = 32;
constexpr std::size_t kWindowRows = 4 * kOverlapRows;
constexpr double kMaxBridgeRows = 1000;
constexpr double kTwinSigmas = 6;
constexpr double kLongestBridgeS = 120;

double TimeOf(const Row& row) { return row.update.time_s; }

// Whether the filters behind two rows put their targets in much the same place.
bool Coincide(const TrackUpdate& a, const TrackUpdate& b) {
  using enum StateCovariance::Index;
  const double apart_s = a.time_s - b.time_s;
  const auto block = [](const TrackUpdate& update, int x) {
    return Covariance2{update.covariance(x, x), update.covariance(x, x + 1),
                       update.covariance(x + 1, x + 1)};
  };
  const Covariance2 spread = block(a, kX) + block(b, kX) + apart_s * apart_s * block(b, kVx);
  const Vector2 offset_m =
      Horizontal(a.position_m) - Horizontal(b.position_m) - apart_s * Horizontal(b.velocity_mps);
  return spread.MahalanobisSquared(offset_m) <= kTwinSigmas * kTwinSigmas;
}

// What a row says of the track's life, now that the whole of it is known.
void Relabel(std::uint64_t id, TrackUpdate& update) {
  update.track_id = id;
  update.ever_confirmed = true;
  update.status = update.plot ? TrackStatus::kConfirmed : TrackStatus::kCoasting;
}

}  // namespace

void TrackWindow::Add(Row row, const std::optional<LocalFrame>& map, Updates& done) {
  id_ = row.update.track_id;
  confirmed_ |= row.update.ever_confirmed;
  if (row.update.health.reset_reason == ResetReason::kMoved) EndBeforeMove(map, done);
  if (!rows_.empty()) {
    if (rows_.back().update.status == TrackStatus::kLost) BridgeGapTo(TimeOf(row));
    // A miss may be established a little after a plot that the tracker takes later.
    while (rows_.size() > settled_ + 1 && !rows_.back().has_plot() &&
           TimeOf(rows_.back()) > TimeOf(row)) {
      rows_.pop_back();
    }
    row.update.time_s = std::max(TimeOf(row), TimeOf(rows_.back()));
  }
  rows_.push_back(std::move(row));
  // Rows after the last plot may prove to be past the track's end.
  if (rows_.size() < kWindowRows || (confirmed_ && !rows_.back().has_plot())) return;
  Settle(rows_.size() - kOverlapRows, map, done);
  rows_.erase(rows_.begin(), rows_.end() - 2 * kOverlapRows);
  settled_ = kOverlapRows;
}

bool TrackWindow::Absorb(const TrackWindow& twin) {
  if (twin.settled_ > 0 || rows_.empty()) return false;
  std::vector<Row> plots;
  std::ranges::copy_if(twin.rows_, std::back_inserter(plots), &Row::has_plot);
  const auto last_plot = std::find_if(rows_.rbegin(), rows_.rend(), std::mem_fn(&Row::has_plot));
  if (!twin.confirmed_ && last_plot != rows_.rend()) {
    // While this track still had the target, the other was following something else.
    std::erase_if(plots, [&](const Row& row) { return TimeOf(row) <= TimeOf(*last_plot); });
  }
  if (plots.empty()) return true;
  const double from_s = TimeOf(plots.front());
  if (settled_ > 0 && from_s < pending_from_s()) return false;
  // Two tracks that came together only lately were two targets before that.
  for (const Row& row : plots) {
    const auto beside = std::ranges::lower_bound(rows_, TimeOf(row), {}, TimeOf);
    const bool both_seen = std::any_of(beside, rows_.end(), std::mem_fn(&Row::has_plot));
    if (both_seen && beside != rows_.begin() && !Coincide(row.update, beside->update)) return false;
  }

  // Its misses from then on were the twin's plots.
  const bool lost = rows_.back().update.status == TrackStatus::kLost;
  if (lost && from_s > TimeOf(rows_.back())) BridgeGapTo(from_s);
  const auto is_answered = [&](const Row& row) { return !row.has_plot() && TimeOf(row) >= from_s; };
  rows_.erase(std::remove_if(rows_.begin() + settled_, rows_.end(), is_answered), rows_.end());
  std::ranges::move(plots, std::back_inserter(rows_));
  std::ranges::stable_sort(rows_.begin() + settled_, rows_.end(), {}, TimeOf);
  return true;
}

void TrackWindow::End(const TrackUpdate* deletion, const std::optional<LocalFrame>& map,
                      Updates& done) {
  if (!confirmed_) {
    Settle(rows_.size(), map, done);
    if (deletion != nullptr) done.push_back(*deletion);
    return;
  }
  const bool lost = rows_.back().update.status == TrackStatus::kLost;
  while (rows_.size() > settled_ + 1 && !rows_.back().has_plot()) rows_.pop_back();
  Settle(rows_.size(), map, done);
  if (deletion == nullptr && !lost) return;

  TrackUpdate ending = done.back();
  ending.status = deletion != nullptr ? TrackStatus::kDeleted : TrackStatus::kLost;
  ending.plot.reset();
  ending.plot_count = 0;
  ending.plot_source = PlotSource::kUnknown;
  ending.plot_altitude_m.reset();
  ending.sensor.clear();
  ending.plot_position_m = {};
  ending.health.reset_reason = ResetReason::kNone;
  if (deletion != nullptr) {
    ending.deletion_reason = deletion->deletion_reason;
    ending.merged_into = deletion->merged_into;
  }
  done.push_back(std::move(ending));
}

// No path leads to where a track was moved. The run of reports that moved it begins a new one.
void TrackWindow::EndBeforeMove(const std::optional<LocalFrame>& map, Updates& done) {
  auto run = rows_.end();
  for (std::size_t i = settled_ + 1; i < rows_.size(); ++i) {
    if (rows_[i].update.health.reset_reason == ResetReason::kNewTrack) run = rows_.begin() + i;
  }
  std::vector<Row> moved(run, rows_.end());
  rows_.erase(run, rows_.end());
  if (!rows_.empty()) End(nullptr, map, done);
  rows_ = std::move(moved);
  settled_ = 0;
}

bool TrackWindow::Lapsed(double time_s) const {
  const TrackUpdate& last = rows_.back().update;
  const bool off_the_picture = last.status == TrackStatus::kLost;
  return off_the_picture && (last.mode_s || last.mmsi || last.ads_b_age_s) &&
         time_s - last.time_s > kLongestBridgeS;
}

double TrackWindow::pending_from_s() const {
  return settled_ < rows_.size() ? TimeOf(rows_[settled_]) : INFINITY;
}

// A lost track has no rows, but a curved path across the gap needs some.
void TrackWindow::BridgeGapTo(double time_s) {
  const Row lost = rows_.back();
  const double gap_s = time_s - TimeOf(lost);
  const int steps = std::clamp(std::round(gap_s / LookIntervalS(rows_)), 0.0, kMaxBridgeRows);
  for (int step = 1; step < steps; ++step) {
    rows_.push_back(lost);
    rows_.back().update.time_s = std::round(1e6 * (TimeOf(lost) + gap_s * step / steps)) / 1e6;
  }
}

void TrackWindow::Settle(std::size_t end, const std::optional<LocalFrame>& map, Updates& done) {
  const std::size_t first_done = done.size();
  const std::size_t first_plot = std::ranges::find_if(rows_, &Row::has_plot) - rows_.begin();
  if (confirmed_ && first_plot < rows_.size()) {
    // A report or two between long silences say less of the speed than the filter knew.
    if (settled_ == 0 && rows_[first_plot].update.health.hits > 1 &&
        std::ranges::count_if(rows_, &Row::has_plot) <= 2) {
      for (std::size_t i = first_plot; i < end; ++i) done.push_back(rows_[i].update);
    } else {
      SmoothRows(rows_, settled_ > 0 ? settled_ : first_plot, end, map, done);
    }
    for (std::size_t i = first_done; i < done.size(); ++i) Relabel(id_, done[i]);
  } else {
    for (std::size_t i = settled_; i < end; ++i) done.push_back(rows_[i].update);
  }
}

}  // namespace radartrack::smoothing
