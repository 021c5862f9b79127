// How a Lookout raises and clears approaches.

#include <algorithm>
#include <map>

#include "radartrack/core/tracking/internal/events/lookout.h"

namespace radartrack {

// A frame's pairs are searched about once a scan. In a large scene that would cost more than the
// tracking, so there it is done at most five times in the limits' time.
void Lookout::SearchIfDue(const WatchedTrack& track, double now_s, const Context& context) {
  constexpr std::uint32_t kMostTracksOfSmallScene = 500;
  constexpr double kSearchesInLimit = 5;
  constexpr std::size_t kMostApproaches = 100'000;
  const ApproachLimits limits = context.config.approach.value_or(ApproachLimits());
  Frame& frame = frames_[track.frame];
  frame.updates = std::min(frame.updates + 1, frame.tracks);
  const bool overdue = std::abs(now_s - frame.searched_s) >= limits.time_s / kSearchesInLimit;
  // Lost tracks give no updates, so the count alone might take many scans to come round.
  const bool due = frame.tracks > kMostTracksOfSmallScene
                       ? overdue && 4 * frame.updates >= frame.tracks
                       : frame.updates == frame.tracks || (overdue && limits.time_s > 0);
  if (!due) return;
  frame.updates = 0;
  frame.searched_s = now_s;

  const auto is_over = [&](const Approach& approach, SceneEvent& event) {
    const WatchedTrack& first = *tracks_.Find(approach.first_id);
    const WatchedTrack& second = *tracks_.Find(approach.second_id);
    event.time_s = now_s;
    if (first.frame != track.frame) return false;
    return second.frame != track.frame ||
           ClosestApproach(first, second, now_s, limits).surely_beyond;
  };
  ClearApproaches(is_over, context);

  searched_.clear();
  for (const WatchedTrack& each : tracks_.all) {
    if (each.on_picture && each.frame == track.frame) searched_.push_back(&each);
  }
  const auto ids = [](const Approach& approach) {
    return std::pair(approach.first_id, approach.second_id);
  };
  std::map<std::pair<std::uint64_t, std::uint64_t>, ClosestApproach> fresh;
  for (const auto& [first, second] : near_pairs_.Find(searched_, now_s, limits)) {
    const std::pair key(first->id, second->id);
    const bool raised =
        first->approaches > 0 && std::ranges::binary_search(approaches_, key, {}, ids);
    if (raised || approaches_.size() + fresh.size() == kMostApproaches) continue;
    if (const ClosestApproach closest(*first, *second, now_s, limits); closest.surely_within)
      fresh.emplace(key, closest);
  }
  for (const auto& [key, closest] : fresh) {
    approaches_.push_back({key.first, key.second, now_s});
    ++tracks_.Find(key.second)->approaches;
    WatchedTrack& first = *tracks_.Find(key.first);
    ++first.approaches;
    Raise({.time_s = now_s,
           .kind = EventKind::kApproach,
           .track_id = key.first,
           .other_track_id = key.second,
           .position_m = Horizontal(first.position_m),
           .distance_m = closest.distance_m,
           .closest_time_s = closest.time_s},
          context);
  }
  std::ranges::inplace_merge(approaches_, approaches_.end() - std::ssize(fresh), {}, ids);

  if ((near_pairs_.crowded() || approaches_.size() == kMostApproaches) &&
      !std::exchange(warned_of_crowd_, true) && context.output.on_notice) {
    context.output.on_notice(
        {Notice::Kind::kDegraded,
         "too many tracks are near each other for every approach to be raised; lower "
         "approach.distance_m or approach.time_s"});
  }
}

// `is_over` fills in the time of the event, and any reason.
void Lookout::ClearApproaches(const std::function<bool(const Approach&, SceneEvent&)>& is_over,
                              const Context& context) {
  SceneEvent event{.kind = EventKind::kCleared};
  auto kept = approaches_.begin();
  for (const Approach& approach : approaches_) {
    if (!is_over(approach, event)) {
      *kept++ = approach;
      continue;
    }
    --tracks_.Find(approach.second_id)->approaches;
    WatchedTrack& first = *tracks_.Find(approach.first_id);
    --first.approaches;
    event.track_id = approach.first_id;
    event.other_track_id = approach.second_id;
    event.position_m = Horizontal(first.position_m);
    event.duration_s = std::max(0.0, event.time_s - approach.raised_s);
    Raise(event, context);
  }
  approaches_.erase(kept, approaches_.end());
}

}  // namespace radartrack
