#include "radartrack/core/formats/scope/thinned_updates.h"

#include <cmath>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"

namespace radartrack {
namespace {

constexpr double kFinestThinningS = 0.125;

}  // namespace

void ThinnedUpdates::Add(const TrackUpdate& update, double offset_s) {
  Entry entry{
      .time_s = update.time_s,
      .offset_s = offset_s,
      .track_id = update.track_id,
      .ever_confirmed = update.ever_confirmed,
      .ends = update.status == TrackStatus::kLost || update.status == TrackStatus::kDeleted};
  if (!Admit(entry)) return;
  AppendUpdateJson(update, entry.json);
  entry.json.shrink_to_fit();
  bytes_ += entry.json.size();
  entries_.push_back(std::move(entry));
  if (bytes_ > max_bytes_) Shrink();
}

void ThinnedUpdates::Shrink() {
  const std::size_t target = bytes_ / 4 * 3;
  while (bytes_ > target) {
    Coarsen();
    Refilter();
  }
}

bool ThinnedUpdates::Admit(const Entry& entry) {
  if (thinning_.tentative && !entry.ever_confirmed) return false;
  if (entry.track_id % thinning_.track_stride != 0) return false;
  const bool spaced = thinning_.interval_s > 0;
  if (entry.ends) return latest_interval_.erase(entry.track_id) > 0 || !spaced;

  const double interval = spaced ? std::floor(entry.time_s / thinning_.interval_s) : 0;
  const auto [latest, is_new] = latest_interval_.try_emplace(entry.track_id, interval);
  if (is_new) return true;
  if (spaced && std::exchange(latest->second, interval) == interval) return false;
  ++continuations_;
  return true;
}

void ThinnedUpdates::Coarsen() {
  if (!thinning_.tentative) {
    thinning_.tentative = true;
  } else if (2 * continuations_ > entries_.size()) {
    thinning_.interval_s = std::max(kFinestThinningS, 2 * thinning_.interval_s);
  } else {
    thinning_.track_stride *= 2;
  }
}

void ThinnedUpdates::Refilter() {
  latest_interval_.clear();
  continuations_ = bytes_ = 0;
  for (Entry& entry : std::exchange(entries_, {})) {
    if (!Admit(entry)) continue;
    bytes_ += entry.json.size();
    entries_.push_back(std::move(entry));
  }
}

}  // namespace radartrack
