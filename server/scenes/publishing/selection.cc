#include "radartrack/server/scenes/publishing/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/publishing/update_encoder.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

unsigned StatusBit(TrackStatus status) { return 1U << static_cast<unsigned>(status); }

bool RegionHolds(const Region& region, const Vector2& point_m) {
  return point_m.x >= region.min_m.x && point_m.x <= region.max_m.x &&
         point_m.y >= region.min_m.y && point_m.y <= region.max_m.y;
}

}  // namespace

Selection::Selection(TrackFilter filter) : filter_(std::move(filter)) {
  if (filter_.region && !RegionHolds(*filter_.region, filter_.region->min_m)) {
    throw Refusal(Refusal::Kind::kInvalid, "filter.region must have min_m at or below max_m");
  }
  if (filter_.track_ids.size() > kMaxFilterTrackIds) {
    throw Refusal(Refusal::Kind::kLimit,
                  fmt::format("filter.track_ids has {} ids, but the limit is {}",
                              filter_.track_ids.size(), kMaxFilterTrackIds));
  }
  std::ranges::sort(filter_.track_ids);
  for (const TrackStatus status : filter_.statuses) statuses_ |= StatusBit(status);
  if ((statuses_ & StatusBit(TrackStatus::kTentative)) != 0) filter_.include_tentative = true;
}

bool Selection::selective() const {
  return filter_.region || statuses_ != 0 || !filter_.track_ids.empty() || !filter_.labels.empty();
}

bool Selection::Passes(const UpdateSummary& update, std::string_view bytes) const {
  return (update.ever_confirmed || with_tentative()) &&
         (statuses_ == 0 || (statuses_ & StatusBit(update.status)) != 0) &&
         (!filter_.region || RegionHolds(*filter_.region, update.position_m)) &&
         Lists(update.track_id) && (filter_.labels.empty() || HasLabels(update, bytes));
}

Selection::Action Selection::Take(const UpdateSummary& update, std::string_view bytes) {
  if (!update.ever_confirmed && !with_tentative()) return Action::kSkip;
  if (!selective()) return Action::kSend;
  if (update.status == TrackStatus::kDeleted) {
    return known_.erase(update.track_id) > 0 || Passes(update, bytes) ? Action::kSend
                                                                      : Action::kSkip;
  }
  if (!Passes(update, bytes)) {
    return known_.erase(update.track_id) > 0 ? Action::kAnnounceLeft : Action::kSkip;
  }
  known_.insert(update.track_id);
  return Action::kSend;
}

void Selection::AssumeKnown(std::uint64_t track_id) {
  if (Lists(track_id)) known_.insert(track_id);
}

// Few tracks have labels, so only theirs are decoded.
bool Selection::HasLabels(const UpdateSummary& update, std::string_view bytes) const {
  if (!update.labelled) return false;
  const Labels labels = DecodeUpdate(bytes).labels;
  return std::ranges::all_of(filter_.labels, [&](const auto& wanted) {
    const auto found = labels.find(wanted.first);
    return found != labels.end() && (wanted.second.empty() || wanted.second == found->second);
  });
}

bool Selection::Lists(std::uint64_t track_id) const {
  return filter_.track_ids.empty() || std::ranges::binary_search(filter_.track_ids, track_id);
}

}  // namespace radartrack::server
