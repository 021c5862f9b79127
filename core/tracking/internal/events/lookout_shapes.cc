// How a Lookout follows tracks through zones and over lines.

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/events/lookout.h"
#include "radartrack/core/tracking/internal/events/sureness.h"

namespace radartrack {
namespace {

SceneEvent EventOf(const TrackUpdate& update, EventKind kind, const std::string& name) {
  return {.time_s = update.time_s,
          .kind = kind,
          .name = name,
          .track_id = update.track_id,
          .position_m = Horizontal(update.position_m)};
}

bool HasDegrees(const SceneConfig& config) {
  return std::ranges::any_of(config.zones,
                             [](const auto& zone) { return zone.polygon_m.empty(); }) ||
         std::ranges::any_of(config.lines, [](const auto& line) { return line.points_m.empty(); });
}

}  // namespace

const ShapeIndex& Lookout::ShapesIn(const Context& context) {
  std::optional<ShapeIndex>& shapes = shapes_[context.map != nullptr ? 1 : 0];
  if (shapes) [[likely]]
    return *shapes;
  if (context.map == nullptr && HasDegrees(context.config) &&
      !std::exchange(warned_of_degrees_, true) && context.output.on_notice) {
    context.output.on_notice(
        {Notice::Kind::kSettingDoubted,
         "zones and lines in degrees raise no events for tracks that are not placed on the Earth; "
         "give the sensor a latitude_deg and a longitude_deg, or the scene an [origin]"});
  }
  return shapes.emplace(context.config, context.map);
}

// Lists in `nearby_`, in order, the shapes that this update could concern.
void Lookout::FindShapes(const TrackUpdate& update, const WatchedTrack& track, bool is_new,
                         const Context& context) {
  const Vector2 from_m = Horizontal(track.position_m);
  const Vector2 to_m = Horizontal(update.position_m);
  const double doubt_m = is_new ? kSureSigmas * std::sqrt(DoubtOfPlace(update).Trace()) : 0;
  nearby_.clear();
  ShapesIn(context).Find(
      {std::min(from_m.x, to_m.x) - doubt_m, std::min(from_m.y, to_m.y) - doubt_m},
      {std::max(from_m.x, to_m.x) + doubt_m, std::max(from_m.y, to_m.y) + doubt_m}, nearby_);
  for (const Contact& contact : track.contacts) nearby_.push_back(contact.shape);
  if (nearby_.size() < 2) return;
  std::ranges::sort(nearby_);
  nearby_.erase(std::ranges::unique(nearby_).begin(), nearby_.end());
}

void Lookout::PassShapes(const TrackUpdate& update, WatchedTrack& track, bool is_new,
                         const Context& context) {
  FindShapes(update, track, is_new, context);
  std::optional<EventReason> reason;
  if (!track.on_picture) reason = is_new ? EventReason::kAppeared : EventReason::kReturned;
  for (const std::uint32_t number : nearby_) {
    const auto held = std::ranges::find(track.contacts, number, &Contact::shape);
    const bool had = held != track.contacts.end();
    Contact contact = had ? *held : Contact{.shape = number, .from_neither_side = is_new};
    const bool goes_on = number < zones_.size() ? PassZone(update, contact, had, reason, context)
                                                : PassLine(update, track, contact, context);
    if (had && goes_on) *held = contact;
    if (had && !goes_on) track.contacts.erase(held);
    if (!had && goes_on) track.contacts.push_back(contact);
  }
}

bool Lookout::PassZone(const TrackUpdate& update, Contact& contact, bool had,
                       const std::optional<EventReason>& reason, const Context& context) {
  const EventZone& zone = context.config.zones[contact.shape];
  const Shape& shape = ShapesIn(context)[contact.shape];
  const bool seems_inside = Contains(shape.points_m, Horizontal(update.position_m));
  if (!had) {
    if (!seems_inside || SigmasWithin(zone.bounds, update) < kSigmasToBeWithin ||
        !IsClearOf(shape, update))
      return false;
    contact.entered_s = update.time_s;
    ++zones_[contact.shape].occupancy;
    ++zones_[contact.shape].entries;
    SceneEvent event = EventOf(update, EventKind::kEntered, zone.name);
    event.reason = reason;
    Raise(std::move(event), context);
    return true;
  }
  if ((seems_inside || !IsClearOf(shape, update)) &&
      SigmasWithin(zone.bounds, update) > -kSigmasToBeOutside)
    return true;
  --zones_[contact.shape].occupancy;
  SceneEvent event = EventOf(update, EventKind::kLeft, zone.name);
  event.duration_s = update.time_s - contact.entered_s;
  Raise(std::move(event), context);
  return false;
}

// A track that wavers on a line crosses it to and fro. What counts is the sum, once it is clear.
bool Lookout::PassLine(const TrackUpdate& update, const WatchedTrack& track, Contact& contact,
                       const Context& context) {
  const Shape& shape = ShapesIn(context)[contact.shape];
  contact.net_crossings +=
      shape.NetCrossings(Horizontal(track.position_m), Horizontal(update.position_m));
  if (contact.net_crossings == 0 && !contact.from_neither_side) return false;
  if (!IsClearOf(shape, update)) return true;
  const std::size_t number = contact.shape - zones_.size();
  const EventLine& line = context.config.lines[number];
  if (contact.from_neither_side || SigmasWithin(line.bounds, update) < 0) return false;
  const bool to_right = contact.net_crossings > 0;
  ++(to_right ? lines_[number].left_to_right : lines_[number].right_to_left);
  SceneEvent event = EventOf(update, EventKind::kCrossed, line.name);
  event.direction = to_right ? CrossingDirection::kLeftToRight : CrossingDirection::kRightToLeft;
  Raise(std::move(event), context);
  return false;
}

void Lookout::NoteDwells(const TrackUpdate& update, WatchedTrack& track, const Context& context) {
  for (Contact& contact : track.contacts) {
    if (contact.shape >= zones_.size() || contact.stayed) continue;
    const EventZone& zone = context.config.zones[contact.shape];
    if (!zone.dwell_s || update.time_s - contact.entered_s < *zone.dwell_s) continue;
    contact.stayed = true;
    SceneEvent event = EventOf(update, EventKind::kStayed, zone.name);
    event.duration_s = update.time_s - contact.entered_s;
    Raise(std::move(event), context);
  }
}

void Lookout::LeaveZones(const SceneEvent& ending, WatchedTrack& track, const Context& context) {
  const auto is_of_zone = [this](const Contact& contact) { return contact.shape < zones_.size(); };
  for (const Contact& contact : track.contacts) {
    if (!is_of_zone(contact)) continue;
    --zones_[contact.shape].occupancy;
    SceneEvent event = ending;
    event.kind = EventKind::kLeft;
    event.name = zones_[contact.shape].name;
    event.duration_s = std::max(0.0, ending.time_s - contact.entered_s);
    Raise(std::move(event), context);
  }
  std::erase_if(track.contacts, is_of_zone);
}

}  // namespace radartrack
