#include "radartrack/core/tracking/internal/pictures.h"

#include <algorithm>
#include <cmath>

namespace radartrack {
namespace {

constexpr double kSweepIntervalS = 1;

// Puts a picture on the Earth, unless it is there already.
void Anchor(PictureState& picture, const GeodeticPoint& point) {
  if (picture.map) return;
  picture.map.emplace(GeodeticPoint{point.latitude_deg, point.longitude_deg, 0});
  for (Sensor& sensor : picture.sensors) sensor.StandOn(*picture.map);
}

}  // namespace

Pictures::Pictures(const SceneConfig& config) : members_(1) {
  Timekeeper& keeper = members_[0].keeper;
  if (config.origin) Anchor(keeper.picture().state(), *config.origin);
  for (const SensorConfig& sensor : config.sensors) {
    if (sensor.site) Anchor(keeper.picture().state(), *sensor.site);
    keeper.AllowDelay(sensor.delay_s);
  }
}

Seat Pictures::Join(const SensorSurvey& survey, SceneState& scene) {
  const SensorConfig& config = survey.config();
  // A site says nothing of where a radar is among sensors that are placed in metres alone.
  const bool off_the_map = config.site && !members_[0].keeper.picture().state().map &&
                           std::ranges::any_of(scene.config.sensors, [](const SensorConfig& other) {
                             return other.position_m.has_value();
                           });
  const bool shares = survey.placed() && !off_the_map;
  if (!shares) members_.emplace_back().keeper.picture().state().frame = config.id;

  const auto index = static_cast<std::uint32_t>(shares ? 0 : members_.size() - 1);
  Timekeeper& keeper = members_[index].keeper;
  if (const auto& point = config.site ? config.site : survey.landmark()) {
    Anchor(keeper.picture().state(), *point);
  }
  const Seat seat{index, keeper.AddSensor(scene.settings.Complete(config), scene)};

  WarnOfUnplaced(scene);
  return seat;
}

void Pictures::WarnOfUnplaced(const SceneState& scene) {
  // An unplaced radar is no trouble while it is alone.
  if (members_.size() == 2 && members_[0].keeper.picture().state().sensors.empty()) return;
  for (; warned_ < members_.size(); ++warned_) {
    scene.Notify(
        Notice::Kind::kSensorUnplaced,
        SensorName(members_[warned_].keeper.picture().state().frame) +
            " has no place in the scene, so it is tracked on its own, in its own frame; to "
            "merge it with the others, give its [[sensor]] a latitude_deg and longitude_deg, "
            "or a position_m");
  }
}

// A plot's way to its queue is inlined whole. What is rare or large on it is marked noinline.
[[gnu::flatten]] std::optional<Rejection> Pictures::Add(const Plot& plot, std::uint64_t number,
                                                        Seat seat, SceneState& scene) {
  Timekeeper& keeper = members_[seat.picture].keeper;
  PictureState& picture = keeper.picture().state();
  if (const auto* place = std::get_if<GeodeticPosition>(&plot.position)) {
    Anchor(picture, {place->latitude_deg, place->longitude_deg});
  }
  Measurement measurement = picture.sensors[seat.sensor].Measure(plot, picture.map);
  measurement.number = number;
  measurement.sensor = seat.sensor;
  std::optional<Rejection> rejection = keeper.Add(measurement, scene);
  Synchronise(seat.picture, scene);
  return rejection;
}

void Pictures::Add(const SensorPose& pose, Seat seat) {
  PictureState& picture = members_[seat.picture].keeper.picture().state();
  if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) Anchor(picture, *site);
  picture.sensors[seat.sensor].Move(pose, picture.map);
}

void Pictures::Add(const SensorReport& report, Seat seat, SceneState& scene) {
  Timekeeper& keeper = members_[seat.picture].keeper;
  if (report.site && seat.picture != 0 && !keeper.picture().state().map) {
    Add(SensorPose{.time_s = report.time_s,
                   .position = *report.site,
                   .heading_deg = StateOf(seat).sensors[seat.sensor].config().heading_deg},
        seat);
  }
  keeper.Hear(seat.sensor, report.time_s, scene);
  Synchronise(seat.picture, scene);
}

void Pictures::Tick(double time_s, SceneState& scene) {
  const std::optional<double> reference_s = members_[latest_].offset_s;
  if (!reference_s) return;
  for (Member& member : members_) {
    if (!member.offset_s) continue;
    const double skew_s = *member.offset_s - *reference_s;
    member.keeper.Tick(time_s + (std::abs(skew_s) > member.keeper.far_s() ? skew_s : 0), scene);
  }
  Synchronise(latest_, scene);
}

void Pictures::Flush(SceneState& scene) {
  for (Member& member : members_) member.keeper.Flush(scene);
}

void Pictures::Clear(DeletionReason reason, SceneState& scene) {
  Flush(scene);
  for (Member& member : members_) member.keeper.picture().Clear(reason, scene);
}

std::optional<double> Pictures::time_s() const {
  const PictureClock& clock = members_[latest_].keeper.clock();
  return clock.started() ? std::optional(clock.time_s()) : std::nullopt;
}

std::optional<GeodeticPoint> Pictures::origin() const {
  const auto& map = members_[0].keeper.picture().state().map;
  return map ? std::optional(map->origin()) : std::nullopt;
}

void Pictures::Synchronise(std::uint32_t index, SceneState& scene) {
  Member& member = members_[index];
  if (!member.keeper.clock().started()) return;
  const double clock_s = member.keeper.clock().time_s();
  // A clock that has just started, or jumped back, is tied to the others afresh.
  if (!member.offset_s || clock_s - *member.offset_s < elapsed_s_ - 2 * member.keeper.far_s()) {
    member.offset_s = clock_s - elapsed_s_;
    latest_ = index;
  }
  if (clock_s - *member.offset_s <= elapsed_s_) return;
  elapsed_s_ = clock_s - *member.offset_s;
  latest_ = index;
  if (elapsed_s_ < swept_s_ + kSweepIntervalS) return;
  swept_s_ = elapsed_s_;
  for (Member& other : members_) {
    if (!other.offset_s) continue;
    const double surely_s = elapsed_s_ + *other.offset_s - other.keeper.far_s();
    if (surely_s > other.keeper.clock().time_s()) other.keeper.Tick(surely_s, scene);
  }
}

}  // namespace radartrack
