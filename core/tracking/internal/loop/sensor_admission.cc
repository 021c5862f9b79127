// How a sensor's first inputs are held and surveyed, until it joins a network.

#include <fmt/core.h>
#include <algorithm>
#include <utility>
#include "radartrack/core/tracking/internal/loop/scene_tracker.h"

namespace radartrack {
namespace {

// A sensor that is ready waits for the others until it has given this many scans, or this long.
constexpr double kLongestHoldScans = 3.2;
constexpr double kShortestHoldS = 2;
// A guess errs on the long side, where tracks wait for their plots rather than being lost.
constexpr double kGuessedPeriodS = 4;

const std::string* SensorOf(const Input& input) {
  return std::visit(
      [](const auto& kind) -> const std::string* {
        if constexpr (requires { kind.sensor; }) return &kind.sensor;
        return nullptr;
      },
      input);
}

}  // namespace

void SceneTracker::Survey(KnownSensor& sensor, const Input& input) {
  const bool was_concluded = sensor.survey.concluded();
  const std::optional<double> period_s = sensor.survey.config().scan_period_s;
  const bool was_impressed = sensor.survey.Impressed();
  const std::uint32_t impressions = sensor.survey.impressions();
  const bool had_site = sensor.survey.config().site.has_value();
  std::visit([&](const auto& kind) { sensor.survey.Observe(kind); }, input);
  if (!sensor.index) return;
  const bool concludes = sensor.survey.concluded() &&
                         (!was_concluded || period_s != sensor.survey.config().scan_period_s);
  // A radar that says late where it is still joins the others.
  const bool is_placed = !had_site && sensor.survey.config().site;
  const std::uint32_t network = sensor.index->network;
  if (is_placed) {
    Refit();
  } else if (concludes || impressions != sensor.survey.impressions()) {
    Refit(sensor);
  }
  if (is_placed && sensor.index->network != network && networks_.shared().sensors.size() > 1) {
    const GeodeticPoint& site = sensor.survey.config().site.value();
    scene_.Notify(Notice::Kind::kLearned,
                  fmt::format("{} says that it stands at {:.5f}, {:.5f}, and now joins the others",
                              SensorName(sensor.id()), site.latitude_deg, site.longitude_deg));
  }
  // The usual interval between reports changes with the traffic, which is no news.
  if (sensor.survey.Impressed() && ((concludes && sensor.survey.details().scans) || !was_impressed))
    Announce(sensor);
}

void SceneTracker::Hold(KnownSensor& sensor, Input input) {
  const auto* plot = std::get_if<Plot>(&input);
  const bool overdue =
      plot != nullptr && IsReady(sensor) &&
      plot->time_s >
          sensor.first_plot_s +
              std::max(kShortestHoldS, kLongestHoldScans * *sensor.survey.config().scan_period_s);
  held_.push_back(std::move(input));
  if (networks_.shared_keeper().started() &&
      networks_.Shares(sensor.survey.config(), sensor.survey.self_placed(), scene_.config)) {
    Join(sensor);
    return ReplayHeld();
  }
  if (sensor.plots == 1) ExpectNewcomers();
  if (!overdue) return TryRelease(false);
  // Those that share its network join with a guess. The others keep their own time, and can wait.
  for (KnownSensor& any : sensors_.all()) {
    const bool shares =
        networks_.Shares(any.survey.config(), any.survey.self_placed(), scene_.config);
    if (!any.index && any.survey.has_plots() && (shares || IsReady(any))) Join(any);
  }
  ReplayHeld();
}

bool SceneTracker::IsReady(const KnownSensor& sensor) const {
  return sensor.survey.concluded() && (scene_.config.tracker.motion || sensor.survey.Impressed());
}

void SceneTracker::TryRelease(bool force) {
  const auto waiting = [](const KnownSensor& sensor) {
    return !sensor.index && sensor.survey.has_plots();
  };
  if (!force && held_.size() < kMostSurveyedInputs &&
      std::ranges::any_of(sensors_.all(), [&](const KnownSensor& sensor) {
        return waiting(sensor) && !IsReady(sensor);
      })) {
    return;
  }
  for (KnownSensor& sensor : sensors_.all()) {
    if (!waiting(sensor)) continue;
    sensor.survey.Conclude();
    Join(sensor);
  }
  ReplayHeld();
}

void SceneTracker::Join(KnownSensor& sensor) {
  const bool was_mapped = networks_.shared().map.has_value();
  sensor.index = networks_.Join(WithScan(sensor), sensor.survey, scene_);
  // A map may let in radars that had no place.
  networks_.shared().map.has_value() == was_mapped ? Refit(sensor) : Refit();
  if (sensor.survey.Impressed()) Announce(sensor);
  if (sensor.pose) networks_.Add(*std::exchange(sensor.pose, {}), *sensor.index, scene_);
}

void SceneTracker::Announce(KnownSensor& sensor) {
  sensor.announced = networks_.SensorAt(*sensor.index).kind();
  const std::uint32_t rank = sensors_.RankOf(sensor);
  if (rank < scene_.config.sensors.size() && scene_.config.sensors[rank].scan_period_s) return;
  const SensorConfig& config = sensor.survey.config();
  scene_.Notify(
      Notice::Kind::kSensorDiscovered,
      fmt::format("{} {} every {} s; tracking with motion = \"{}\"", SensorName(config.id),
                  *config.rotating                ? "turns"
                  : sensor.survey.details().scans ? "reports"
                                                  : "has no scan, and reports a target about",
                  *config.scan_period_s, Name(*sensor.announced)));
}

SensorConfig SceneTracker::WithScan(const KnownSensor& sensor) const {
  SensorConfig config = sensor.survey.config();
  config.rotating = config.rotating.value_or(false);
  config.scan_period_s = config.scan_period_s.value_or(kGuessedPeriodS);
  return config;
}

// The shared network waits a little for a listed sensor that has not been heard when it starts, and
// for a radar that may be about to say where it is.
void SceneTracker::ExpectNewcomers() {
  Timekeeper& keeper = networks_.shared_keeper();
  const bool starting = keeper.settled_s() == -kNever;
  keeper.ExpectNewcomer(std::ranges::any_of(sensors_.all(), [&](const KnownSensor& sensor) {
    if (sensor.index) return false;
    if (sensor.survey.has_plots()) return networks_.shared().map.has_value();
    return starting && !sensor.ticked && sensors_.RankOf(sensor) < scene_.config.sensors.size();
  }));
}

// Replays the inputs of the sensors that have joined.
void SceneTracker::ReplayHeld() {
  if (held_.empty()) return;
  networks_.Defer(true, scene_);
  for (Input& input : std::exchange(held_, {})) {
    const bool unnamed_tick = std::holds_alternative<ClockTick>(input) && SensorOf(input)->empty();
    if (unnamed_tick || sensors_.At(*SensorOf(input)).index) {
      Replay(input);
    } else {
      held_.push_back(std::move(input));
    }
  }
  if (held_.empty()) {
    held_until_s_.reset();
    held_until_elapsed_s_ = kNever;
  }
  ExpectNewcomers();
  networks_.Defer(false, scene_);
}

void SceneTracker::Replay(const Input& input) {
  const auto index = [&] { return sensors_.At(*SensorOf(input)).index; };
  if (const auto* plot = std::get_if<Plot>(&input)) {
    if (const auto rejection = networks_.Add(*plot, *plot->number, *index(), scene_)) {
      scene_.Drop({*plot->number, plot->time_s, plot->sensor}, *rejection);
    }
  } else if (const auto* pose = std::get_if<SensorPose>(&input)) {
    networks_.Add(*pose, *index(), scene_);
  } else if (const auto* report = std::get_if<SensorReport>(&input)) {
    networks_.Add(*report, *index(), scene_);
  } else {
    const auto& tick = std::get<ClockTick>(input);
    const bool named = tick.kind == ClockTick::Kind::kPromise && !tick.sensor.empty();
    networks_.Add(tick, named ? index() : std::nullopt, scene_);
  }
}

}  // namespace radartrack
