#include <algorithm>
#include <cmath>
#include <utility>
#include "radartrack/core/tracking/internal/life_cycle/life_cycle.h"
#include "radartrack/core/tracking/internal/loop/networks.h"

namespace radartrack {
namespace {

// Where the points that a sensor measured lie, once it stands or points otherwise.
auto Relocation(const Sensor& before, const std::optional<LocalFrame>& map_before,
                const Sensor& after, const std::optional<LocalFrame>& map_after, double time_s) {
  return
      [&, time_s, turn = Direction(after.heading_deg() - before.heading_deg())](Vector2 point_m) {
        const Vector2 offset_m = Turned(before.ToSensor(point_m, time_s, map_before), turn);
        return after.Debiased(after.FromSensor(offset_m, time_s, map_after), time_s,
                              {after.bias.range_m - before.bias.range_m,
                               after.bias.azimuth_deg - before.bias.azimuth_deg});
      };
}

bool SeenOnlyBy(const Track& track, std::uint32_t sensor) {
  return track.latest_sensor == sensor &&
         std::ranges::none_of(track.looks.all(), [&](const Look& look) {
           return look.open() && look.sensor != sensor && look.misses == 0;
         });
}

}  // namespace

bool Networks::Shares(const SensorConfig& given, bool self_placed, const SceneConfig& scene) const {
  // A site says nothing of where a radar is among sensors that are placed in metres alone.
  const bool off_the_map = given.site && !shared().map &&
                           std::ranges::any_of(scene.sensors, [](const SensorConfig& other) {
                             return other.position_m.has_value();
                           });
  return (given.position_m || given.site || self_placed) && !off_the_map;
}

SensorIndex Networks::Join(const SensorConfig& given, const SensorSurvey& survey,
                           SceneContext& scene) {
  const bool shares = Shares(given, survey.self_placed(), scene.config);
  if (!shares) members_.emplace_back().loop.network().frame = given.id;
  const auto member = static_cast<std::uint32_t>(shares ? 0 : members_.size() - 1);
  Network& network = members_[member].loop.network();
  if (const auto& point = given.site ? given.site : survey.landmark()) Anchor(network, *point);
  network.sensors.emplace_back(given, survey.details(), network.map, scene.settings);
  WarnOfUnplaced(scene);
  return {member, static_cast<std::uint32_t>(network.sensors.size() - 1)};
}

SensorIndex Networks::Adjust(SensorIndex index, const SensorConfig& given, SceneContext& scene) {
  if (index.network != 0 && Shares(given, false, scene.config))
    return MoveToShared(index, given, scene);
  Member& member = members_[index.network];
  Network& network = member.loop.network();
  if (given.site) Anchor(network, *given.site);
  Sensor& sensor = SensorAt(index);
  const Sensor before = sensor;
  sensor.Adjust(given, network.map, scene.settings);
  if (given.time_bias_s && given.time_bias_s != sensor.bias.time_s) {
    member.keeper.Retime(index.sensor, *given.time_bias_s - sensor.bias.time_s,
                         member.Outlet(scene));
  }

  const double now_s = member.keeper.settled_s();
  const double time_s = member.keeper.time_s();
  if (!sensor.relative() || !member.keeper.started() ||
      (before.PositionAt(time_s) == sensor.PositionAt(time_s) &&
       before.heading_deg() == sensor.heading_deg() && before.bias.range_m == sensor.bias.range_m &&
       before.bias.azimuth_deg == sensor.bias.azimuth_deg)) {
    return index;
  }
  member.loop.Recalibrate(index.sensor);
  // The new place corrects the old, so what the sensor alone has seen moves with it.
  const auto moved = Relocation(before, network.map, sensor, network.map, time_s);
  for (Measurement& plot : member.keeper.waiting()) {
    if (plot.sensor != index.sensor) continue;
    plot.line_of_sight =
        Turned(plot.line_of_sight, Direction(sensor.heading_deg() - before.heading_deg()));
    plot.position_m = moved(plot.position_m);
  }
  LifeCycle life_cycle(network, scene);
  for (Slot slot = 0; slot < network.tracks.slots(); ++slot) {
    const Track& track = network.tracks[slot];
    if (track.alive() && SeenOnlyBy(track, index.sensor)) life_cycle.Relocate(slot, moved, now_s);
  }
  return index;
}

SensorIndex Networks::MoveToShared(SensorIndex index, const SensorConfig& given,
                                   SceneContext& scene) {
  Member& from = members_[index.network];
  Member& to = members_[0];
  from.keeper.Flush(from.Outlet(scene));
  const double now_s = from.keeper.settled_s();
  // Tracks on another clock would never meet their plots again.
  if (to.keeper.started() && std::abs(now_s - to.keeper.time_s()) >
                                 to.keeper.far_s() + *scene.settings.options.max_lag_s) {
    from.keeper.Clear(DeletionReason::kReconfigured, from.Outlet(scene));
  }

  Network& old_network = from.loop.network();
  Network& network = to.loop.network();
  if (given.site) Anchor(network, *given.site);
  Sensor& before = SensorAt(index);
  const SensorIndex moved_to{0, static_cast<std::uint32_t>(network.sensors.size())};
  Sensor& sensor = network.sensors.emplace_back(before);
  sensor.Adjust(given, network.map, scene.settings);
  const auto moved = Relocation(before, old_network.map, sensor, network.map, now_s);
  LifeCycle life_cycle(network, scene);
  for (Slot slot = 0; slot < old_network.tracks.slots(); ++slot) {
    if (!old_network.tracks[slot].alive()) continue;
    life_cycle.Relocate(life_cycle.Adopt(old_network.tracks, slot, moved_to.sensor), moved, now_s);
  }
  before.removed = true;
  return moved_to;
}

void Networks::Remove(SensorIndex index) {
  Sensor& sensor = SensorAt(index);
  sensor.removed = sensor.silent = true;
}

void Networks::Refit(SceneContext& scene) {
  if (scene.config.origin) Anchor(members_[0].loop.network(), *scene.config.origin);
  for (std::uint32_t network = 0; network < members_.size(); ++network) Refit(network, scene);
}

// The shared network waits for a delayed sensor even before that has joined.
void Networks::Refit(std::uint32_t network, SceneContext& scene) {
  double delay_s = 0;
  for (std::size_t i = 0; network == 0 && i < scene.config.sensors.size(); ++i)
    delay_s = std::max(delay_s, scene.config.sensors[i].delay_s);
  members_[network].keeper.Fit(members_[network].loop.sensors(), delay_s, scene);
}

void Networks::WarnOfUnplaced(const SceneContext& scene) {
  // An unplaced radar is no trouble while it is alone.
  if (members_.size() == 2 && members_[0].loop.network().sensors.empty()) return;
  for (; warned_ < members_.size(); ++warned_) {
    scene.Notify(
        Notice::Kind::kSensorUnplaced,
        SensorName(members_[warned_].loop.network().frame) +
            " has no place in the scene, so it is tracked on its own, in its own frame; to "
            "merge it with the others, give its [[sensor]] a latitude_deg and longitude_deg, "
            "or a position_m");
  }
}

}  // namespace radartrack
