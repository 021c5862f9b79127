#include "radartrack/core/tracking/internal/events/lookout.h"

#include <algorithm>
#include <map>

#include "radartrack/core/tracking/internal/events/sureness.h"

namespace radartrack {
namespace {

bool IsOnPicture(const TrackUpdate& update) {
  return update.status == TrackStatus::kConfirmed || update.status == TrackStatus::kCoasting;
}

// Keeps the totals of the names that stay. Notes the new number of each shape that is unchanged.
template <typename Config, typename Status>
std::vector<Status> CarryOver(const std::vector<Config>& before, const std::vector<Config>& after,
                              const std::vector<Status>& totals, std::size_t first_before,
                              std::size_t first_after,
                              std::map<std::uint32_t, std::uint32_t>& kept) {
  std::map<std::string_view, std::size_t> old_numbers;
  for (std::size_t i = 0; i < totals.size(); ++i) old_numbers[before.at(i).name] = i;
  std::vector<Status> carried;
  for (const Config& shape : after) {
    const auto old = old_numbers.find(shape.name);
    if (old != old_numbers.end() && before[old->second] == shape) {
      kept[first_before + old->second] = first_after + carried.size();
    }
    carried.push_back(old != old_numbers.end() ? totals[old->second] : Status{shape.name});
  }
  return carried;
}

}  // namespace

void Lookout::Watch(const TrackUpdate& update, const Context& context) {
  WatchedTrack* track = tracks_.Find(update.track_id);
  if (!IsOnPicture(update)) {
    if (track != nullptr) Withdraw(update, *track, context);
    return;
  }
  const bool is_new = track == nullptr;
  if (is_new) track = &Start(update);
  if (frames_[track->frame].name != update.frame) MoveToFrameOf(update, *track);
  if (update.plot || is_new) {
    PassShapes(update, *track, is_new, context);
    Follow(update, *track);
  }
  if (!track->contacts.empty()) NoteDwells(update, *track, context);
  if (context.config.approach) SearchIfDue(*track, update.time_s, context);
}

void Lookout::Reshape(const SceneConfig& before, const SceneConfig& after,
                      const TrackerOutput& output) {
  if (!after.approach) {
    const auto end = [&](const Approach& approach, SceneEvent& event) {
      event.time_s = std::max(approach.raised_s, tracks_.Find(approach.first_id)->time_s);
      return true;
    };
    ClearApproaches(end, {before, output, nullptr});
  }
  std::map<std::uint32_t, std::uint32_t> kept;
  zones_ = CarryOver(before.zones, after.zones, zones_, 0, 0, kept);
  lines_ = CarryOver(before.lines, after.lines, lines_, before.zones.size(), zones_.size(), kept);
  reshaped_.assign(zones_.size() + lines_.size(), true);
  for (const auto& [old_number, number] : kept) reshaped_[number] = false;
  for (std::size_t zone = 0; zone < zones_.size(); ++zone) {
    if (reshaped_[zone]) zones_[zone].occupancy = 0;
  }
  for (WatchedTrack& track : tracks_.all) {
    std::erase_if(track.contacts,
                  [&](const Contact& contact) { return !kept.contains(contact.shape); });
    for (Contact& contact : track.contacts) contact.shape = kept.at(contact.shape);
  }
  shapes_ = {};
  warned_of_degrees_ = warned_of_crowd_ = false;
  if (IsNeededBy(after)) return;
  tracks_ = {};
  frames_.clear();
}

void Lookout::Adopt(const TrackUpdate& update, const Context& context) {
  WatchedTrack* track = tracks_.Find(update.track_id);
  if (track == nullptr) {
    track = &Start(update);
    Follow(update, *track);
    track->on_picture = IsOnPicture(update);
  }
  FindShapes(update, *track, /*is_new=*/true, context);
  for (const std::uint32_t number : nearby_) {
    if (!reshaped_[number]) continue;
    const Shape& shape = ShapesIn(context)[number];
    if (number >= zones_.size()) {
      if (!IsClearOf(shape, update))
        track->contacts.push_back({.shape = number, .from_neither_side = true});
    } else if (track->on_picture && Contains(shape.points_m, Horizontal(update.position_m)) &&
               SigmasWithin(context.config.zones[number].bounds, update) > 0) {
      track->contacts.push_back({.shape = number, .entered_s = update.time_s});
      ++zones_[number].occupancy;
    }
  }
}

void Lookout::Describe(SceneStatus& status) const {
  status.zones = zones_;
  status.lines = lines_;
  status.approaches = approaches_.size();
  status.event_sequence = sequence_;
}

WatchedTrack& Lookout::Start(const TrackUpdate& update) {
  WatchedTrack& track = tracks_.Add(update.track_id);
  if (frames_.empty()) frames_.emplace_back();
  ++frames_.front().tracks;
  MoveToFrameOf(update, track);
  return track;
}

// A radar that is given a place takes its tracks into the scene's frame, which is no step of
// theirs.
void Lookout::MoveToFrameOf(const TrackUpdate& update, WatchedTrack& track) {
  --frames_[track.frame].tracks;
  track.frame = std::ranges::find(frames_, update.frame, &Frame::name) - frames_.begin();
  if (track.frame == frames_.size()) frames_.push_back({update.frame});
  ++frames_[track.frame].tracks;
  track.position_m = update.position_m;
}

void Lookout::Follow(const TrackUpdate& update, WatchedTrack& track) {
  using enum StateCovariance::Index;
  track.on_picture = true;
  track.time_s = update.time_s;
  track.position_m = update.position_m;
  const StateCovariance& covariance = update.covariance;
  track.has_height = update.has_height;
  track.velocity_mps = update.velocity_mps;
  track.pp = PlaceCovariance(update);
  track.vv = VelocityCovariance(update);
  track.pv = {covariance(kX, kVx), (covariance(kX, kVy) + covariance(kY, kVx)) / 2,
              covariance(kY, kVy)};
}

void Lookout::Withdraw(const TrackUpdate& update, WatchedTrack& track, const Context& context) {
  const bool deleted = update.status == TrackStatus::kDeleted;
  const SceneEvent ending{.time_s = update.time_s,
                          .track_id = track.id,
                          .other_track_id = update.merged_into,
                          .reason = update.merged_into ? EventReason::kMerged
                                    : deleted          ? EventReason::kDeleted
                                                       : EventReason::kLost,
                          .position_m = Horizontal(track.position_m)};
  LeaveZones(ending, track, context);
  if (track.approaches > 0) {
    const auto involves_it = [&](const Approach& approach, SceneEvent& event) {
      event.time_s = ending.time_s;
      event.reason = ending.reason;
      return approach.first_id == track.id || approach.second_id == track.id;
    };
    ClearApproaches(involves_it, context);
  }
  const bool was_on_picture = std::exchange(track.on_picture, false);
  if (!deleted) return;
  // A lost track that takes this one's place must not cross again the lines that this one has.
  WatchedTrack* const heir = update.merged_into ? tracks_.Find(*update.merged_into) : nullptr;
  if (heir != nullptr && !heir->on_picture && was_on_picture && heir->frame == track.frame) {
    heir->position_m = track.position_m;
    heir->contacts = track.contacts;
  }
  --frames_[track.frame].tracks;
  tracks_.Remove(update.track_id);
}

void Lookout::Raise(SceneEvent event, const Context& context) {
  event.sequence = ++sequence_;
  if (!context.output.on_event) return;
  if (context.map != nullptr) {
    const GeodeticPoint place = context.map->FromMap({event.position_m.x, event.position_m.y, 0});
    event.latitude_deg = place.latitude_deg;
    event.longitude_deg = place.longitude_deg;
  }
  context.output.on_event(event);
}

}  // namespace radartrack
