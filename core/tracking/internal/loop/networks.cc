#include "radartrack/core/tracking/internal/loop/networks.h"
#include <fmt/core.h>
#include <fmt/format.h>
#include <utility>
#include "radartrack/core/tracking/internal/life_cycle/ledger.h"

namespace radartrack {

namespace {

// Nearer the map's rim than this, 84 degrees from the origin, a metre on the map is over ten on the
// ground. Beyond the rim, the far side of the Earth would fold back onto the near one.
constexpr double kLeastFacing = 0.1;

[[gnu::noinline]] Rejection BeyondTheMap(const GeodeticPoint& point, const LocalFrame& map) {
  return {
      Rejection::Cause::kInvalidValue,
      fmt::format("latitude {:.4f}, longitude {:.4f} is over 9,300 km from the scene's origin at "
                  "{:.4f}, {:.4f}, and so off its map; track it in a scene with a nearer [origin]",
                  point.latitude_deg, point.longitude_deg, map.origin().latitude_deg,
                  map.origin().longitude_deg)};
}

[[gnu::noinline]] void WarnOfFreeze(const Plot& plot, const SceneContext& scene) {
  scene.Notify(Notice::Kind::kSensorClock,
               fmt::format("{} seems to have frozen: it keeps repeating its plots of {:.3f} s. The "
                           "copies are counted as duplicates",
                           SensorName(plot.sensor), plot.time_s));
}

}  // namespace

Networks::Networks(const SceneConfig& config) : members_(1) {
  Network& network = members_[0].loop.network();
  if (config.origin) Anchor(network, *config.origin);
  for (const SensorConfig& sensor : config.sensors) {
    if (sensor.site) Anchor(network, *sensor.site);
  }
}

// Puts a network on the Earth, unless it is there already.
void Networks::Anchor(Network& network, const GeodeticPoint& point) {
  if (network.map) return;
  network.map.emplace(GeodeticPoint{point.latitude_deg, point.longitude_deg, 0});
  for (Sensor& sensor : network.sensors) sensor.StandOn(*network.map);
}

std::optional<Rejection> Networks::Add(const Plot& plot, std::uint64_t number, SensorIndex index,
                                       SceneContext& scene) {
  Member& member = members_[index.network];
  Network& network = member.loop.network();
  if (const auto* place = std::get_if<GeodeticPosition>(&plot.position)) {
    const GeodeticPoint point{place->latitude_deg, place->longitude_deg};
    Anchor(network, point);
    if (network.map->Facing(point) < kLeastFacing) return BeyondTheMap(point, *network.map);
  }
  Sensor& sensor = network.sensors[index.sensor];
  Measurement measurement = sensor.Measure(plot, network.map);
  measurement.number = number;
  measurement.sensor = index.sensor;
  if (plot.strength_db && sensor.config().min_strength_db &&
      *plot.strength_db < *sensor.config().min_strength_db) {
    Ledger(network, scene).SetAside(measurement, nullptr, Fate::kWeak);
    member.keeper.Hear(index.sensor, measurement.time_s, member.Outlet(scene));
    return std::nullopt;
  }
  if (RepeatedFrame& frame = member.keeper.FrameOf(index.sensor); frame.IsRepeat(measurement)) {
    Ledger(network, scene).SetAside(measurement, nullptr, Fate::kDuplicate);
    if (frame.IsNews()) WarnOfFreeze(plot, scene);
    return std::nullopt;
  }
  if (measurement.time_s <= promised_s_ && !ticks_by_producer_)
    CheckPromise(measurement, index, scene);
  if (!std::exchange(heard_since_tick_, true)) ++ticks_;
  sensor.timing.tick = ticks_;
  log_ended_ = false;

  std::optional<Rejection> rejection = member.keeper.Add(measurement, member.Outlet(scene));
  if (!member.offset_s || member.keeper.time_s() - *member.offset_s != elapsed_s_)
    Synchronise(index.network, scene);
  if (index.network != 0 && (members_.size() > 2 || !shared().sensors.empty())) MeasureLag(member);
  return rejection;
}

void Networks::Add(const SensorPose& pose, SensorIndex index, const SceneContext& scene) {
  Network& network = members_[index.network].loop.network();
  if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) Anchor(network, *site);
  Sensor& sensor = network.sensors[index.sensor];
  const bool was_wild = sensor.pose_is_wild();
  sensor.Move(pose, network.map);
  if (sensor.pose_is_wild() && !was_wild) {
    scene.Notify(
        Notice::Kind::kSettingDoubted,
        fmt::format("the position of {} jumps at {:.3f} s, farther than it could have gone. "
                    "It is taken to keep its course until its poses come back, or for "
                    "15 s at most",
                    sensor.name(), pose.time_s));
  }
}

void Networks::Add(const SensorReport& report, SensorIndex index, SceneContext& scene) {
  Member& member = members_[index.network];
  const Sensor& sensor = SensorAt(index);
  if (report.site && index.network != 0 && !member.loop.network().map) {
    Add(SensorPose{.time_s = report.time_s,
                   .position = *report.site,
                   .heading_deg = sensor.config().heading_deg},
        index, scene);
  }
  member.keeper.Hear(index.sensor, report.time_s - sensor.bias.time_s, member.Outlet(scene));
  Synchronise(index.network, scene);
}

void Networks::Defer(bool deferred, SceneContext& scene) {
  for (Member& member : members_) member.keeper.Defer(deferred, member.Outlet(scene));
  for (std::uint32_t i = 0; i < members_.size(); ++i) {
    if (!members_[i].offset_s) Synchronise(i, scene);
  }
}

void Networks::Flush(SceneContext& scene) {
  for (Member& member : members_) {
    member.keeper.Flush(member.Outlet(scene));
    Ledger(member.loop.network(), scene).CloseAll();
  }
  log_ended_ = true;
}

void Networks::Clear(DeletionReason reason, SceneContext& scene) {
  Flush(scene);
  for (Member& member : members_) member.keeper.Clear(reason, member.Outlet(scene));
}

std::uint64_t Networks::CountQueued() const {
  std::uint64_t count = 0;
  for (const Member& member : members_) count += member.keeper.CountWaiting();
  return count;
}

std::uint64_t Networks::CountWithTentativeTracks() const {
  std::uint64_t count = 0;
  for (const Member& member : members_) {
    const TrackTable& tracks = member.loop.network().tracks;
    for (Slot slot = 0; slot < tracks.slots(); ++slot) count += tracks.candidacy(slot).plots;
  }
  return count;
}

std::optional<double> Networks::time_s() const {
  const Timekeeper& keeper = members_[latest_].keeper;
  return keeper.started() ? std::optional(keeper.time_s()) : std::nullopt;
}

}  // namespace radartrack
