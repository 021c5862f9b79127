#include "radartrack/core/tracking/internal/loop/scene_tracker.h"
#include <fmt/core.h>
#include <cmath>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include "radartrack/core/tracking/internal/life_cycle/report.h"
#include "radartrack/core/tracking/internal/settings/input_check.h"

namespace radartrack {
namespace {

[[gnu::noinline]] void WarnIfEarthCentred(const Plot& plot, const SceneContext& scene) {
  const auto* point = std::get_if<CartesianPosition>(&plot.position);
  if (point == nullptr || std::abs(point->z_m.value_or(0)) < 1e5) return;
  const double radius_m = std::hypot(point->x_m, point->y_m, *point->z_m);
  if (radius_m < 6.35e6 || radius_m > 6.5e6) return;
  scene.Notify(
      Notice::Kind::kSettingDoubted,
      fmt::format("{} gives x, y and z that look Earth-centred (ECEF). They are tracked as "
                  "east, north and up, so speeds and heights will be wrong; give latitude, "
                  "longitude and altitude instead",
                  SensorName(plot.sensor)));
}

void RequireValid(const SceneConfig& config) {
  if (const auto error = Validate(config)) {
    throw std::invalid_argument(fmt::format("{} {}", error->key, error->problem));
  }
}

}  // namespace

SceneTracker::SceneTracker(SceneConfig config, TrackerOutput output) {
  RequireValid(config);
  scene_.output = std::move(output);
  Configure(std::move(config));
}

// A plot's way to its queue is inlined whole. What is rare or large on it is marked noinline.
[[gnu::flatten]] std::optional<Rejection> SceneTracker::Add(const Plot& plot) {
  const std::uint64_t number = plot.number.value_or(plots_given_);
  ++plots_given_;
  ++scene_.counters.plots_accepted;
  std::optional<Rejection> rejection = Check(plot);
  if (KnownSensor* sensor =
          rejection ? nullptr : sensors_.Find(plot.sensor, scene_.config, rejection)) {
    if (sensor->plots++ == 0) {
      sensor->first_plot_s = plot.time_s;
      WarnIfEarthCentred(plot, scene_);
    }
    if (sensor->index) {
      if (sensor->survey.Wants(plot.time_s)) Survey(*sensor, plot);
      if (networks_.elapsed_s() > held_until_elapsed_s_) TryRelease(true);
      rejection = networks_.Add(plot, number, *sensor->index, scene_);
    } else {
      SurveyAndHold(*sensor, plot, number);
    }
  }
  if (rejection) scene_.Reject({number, plot.time_s, plot.sensor}, *rejection);
  RefitIfDue();
  return rejection;
}

void SceneTracker::SurveyAndHold(KnownSensor& sensor, const Plot& plot, std::uint64_t number) {
  Plot numbered = plot;
  numbered.number = number;
  numbered.sensor = sensor.id();
  held_until_s_ = plot.time_s + kSurveyPatienceS;
  held_until_elapsed_s_ = networks_.elapsed_s() + kSurveyPatienceS;
  Survey(sensor, numbered);
  Hold(sensor, std::move(numbered));
}

template <typename Message>
std::optional<Rejection> SceneTracker::AddMessage(const Message& message) {
  std::optional<Rejection> rejection = Check(message);
  KnownSensor* sensor =
      rejection ? nullptr : sensors_.Find(message.sensor, scene_.config, rejection);
  if (sensor == nullptr) return rejection;
  Message named = message;
  named.sensor = sensor->id();
  Survey(*sensor, named);
  if (sensor->index) {
    Replay(named);
  } else if (sensor->survey.has_plots()) {
    Hold(*sensor, std::move(named));
  } else if constexpr (std::is_same_v<Message, SensorPose>) {
    // Before a sensor's first plot, only its latest pose can matter.
    sensor->pose = std::move(named);
  }
  return std::nullopt;
}

template std::optional<Rejection> SceneTracker::AddMessage(const SensorPose&);
template std::optional<Rejection> SceneTracker::AddMessage(const SensorReport&);

std::optional<Rejection> SceneTracker::Add(const ClockTick& tick) {
  std::optional<Rejection> rejection = Check(tick);
  if (rejection) return rejection;
  const bool promise = tick.kind == ClockTick::Kind::kPromise;
  KnownSensor* sensor = nullptr;
  if (promise && !tick.sensor.empty()) {
    sensor = sensors_.Find(tick.sensor, scene_.config, rejection);
    if (sensor == nullptr) return rejection;
  }

  const bool timed = promise || tick.kind == ClockTick::Kind::kIdle;
  if (timed && held_until_s_ && tick.time_s > *held_until_s_ &&
      (sensor == nullptr ? !networks_.time_s() || !promise : !sensor->index)) {
    TryRelease(true);
  }
  if (networks_.elapsed_s() > held_until_elapsed_s_) TryRelease(true);
  if (sensor != nullptr && !sensor->survey.has_plots()) {
    sensor->ticked = true;
    ExpectNewcomers();
  } else if (sensor != nullptr ? !sensor->index
                               : promise && !held_.empty() && !networks_.time_s()) {
    held_.emplace_back(tick);
    TryRelease(false);
  } else {
    Replay(tick);
  }
  return std::nullopt;
}

std::optional<Rejection> SceneTracker::Add(const EndOfLog& /*end*/) {
  TryRelease(true);
  for (KnownSensor& sensor : sensors_.all()) {
    if (sensor.index && !sensor.survey.concluded()) Survey(sensor, EndOfLog{});
  }
  networks_.Flush(scene_);
  return std::nullopt;
}

void SceneTracker::Reconfigure(SceneConfig config) {
  RequireValid(config);
  TryRelease(true);
  networks_.Clear(DeletionReason::kReconfigured, scene_);
  Configure(std::move(config));
}

void SceneTracker::Adjust(SceneConfig config) {
  RequireValid(config);
  const auto refuse = [](std::string_view key) {
    throw std::invalid_argument(
        fmt::format("{} cannot change under running tracks; reconfigure the scene instead, which "
                    "starts it afresh",
                    key));
  };
  const auto& map = networks_.shared().map;
  if (config.origin && map &&
      (config.origin->latitude_deg != map->origin().latitude_deg ||
       config.origin->longitude_deg != map->origin().longitude_deg)) {
    refuse("origin");
  }
  if (config.tracker.filter != scene_.config.tracker.filter) refuse("tracker.filter");

  TryRelease(true);
  scene_.lookout.Reshape(scene_.config, config, scene_.output);
  scene_.config = std::move(config);
  for (const KnownSensor& removed : sensors_.List(scene_.config)) {
    if (removed.index) networks_.Remove(*removed.index);
  }
  Refit();
  if (!Lookout::IsNeededBy(scene_.config)) return;
  for (const auto& member : networks_.members()) ShowToLookout(member.loop.network(), scene_);
}

void SceneTracker::Configure(SceneConfig config) {
  scene_.lookout.Reshape(scene_.config, config, scene_.output);
  scene_.config = std::move(config);
  networks_ = Networks(scene_.config);
  sensors_ = {};
  sensors_.List(scene_.config);
  Refit();
  ExpectNewcomers();
}

void SceneTracker::Refit() {
  scene_.reclassed.clear();
  scene_.settings = Settings(scene_.config.tracker);
  networks_.Refit(scene_);
  for (KnownSensor& known : sensors_.all()) {
    if (known.index) FitSensor(known);
  }
  networks_.Refit(scene_);
}

void SceneTracker::Refit(KnownSensor& known) {
  const SensorIndex index = known.index.value();
  networks_.Refit(index.network, scene_);
  FitSensor(known);
  networks_.Refit(index.network, scene_);
  if (known.index->network != index.network) networks_.Refit(known.index->network, scene_);
}

void SceneTracker::RefitReclassed() {
  for (const std::string& id : std::exchange(scene_.reclassed, {})) {
    const auto known = std::ranges::find(sensors_.all(), id, &KnownSensor::id);
    if (known != sensors_.all().end() && known->index) Refit(*known);
  }
}

void SceneTracker::FitSensor(KnownSensor& known) {
  Sensor& sensor = networks_.SensorAt(known.index.value());
  sensor.rank = sensors_.RankOf(known);
  sensor.scan = known.survey.details();
  known.index = networks_.Adjust(known.index.value(), WithScan(known), scene_);
  const Motion kind = networks_.SensorAt(*known.index).kind();
  if (known.announced && std::exchange(known.announced, kind) != kind &&
      !scene_.config.tracker.motion) {
    scene_.Notify(Notice::Kind::kLearned,
                  fmt::format("{} is now tracked with motion = \"{}\", because of its targets' "
                              "speeds and its reach; tracker.motion sets it",
                              SensorName(known.id()), Name(kind)));
  }
}

std::uint64_t SceneTracker::CountQueued() const {
  return networks_.CountQueued() + std::ranges::count_if(held_, [](const Input& input) {
           return std::holds_alternative<Plot>(input);
         });
}

SceneStatus SceneTracker::Status() const {
  const auto& map = networks_.shared().map;
  SceneStatus status{.time_s = networks_.time_s(),
                     .options = scene_.config.tracker,
                     .origin = map ? std::optional(map->origin()) : std::nullopt,
                     .counters = scene_.counters,
                     .wait_s = networks_.WaitS(scene_.settings)};
  scene_.lookout.Describe(status);
  const auto first = std::ranges::find_if(
      sensors_.all(), [](const KnownSensor& known) { return known.index.has_value(); });
  if (first != sensors_.all().end()) {
    status.options = scene_.settings.InForce(
        networks_.LoopOf(*first->index).network().sensors[first->index->sensor].kind());
    status.options.reorder_window_s = networks_.window_s(*first->index);
  } else if (status.options.motion) {
    status.options = scene_.settings.InForce(*status.options.motion);
  }
  status.plots_queued = CountQueued();
  status.counters.plots_by_fate[Fate::kWaiting] =
      status.plots_queued + scene_.plots_with_tentative_tracks;
  if (!status.time_s && held_until_s_) status.time_s = *held_until_s_ - kSurveyPatienceS;
  for (const KnownSensor& known : sensors_.all()) {
    SensorStatus& described = status.sensors.emplace_back(
        known.index ? networks_.LoopOf(*known.index).Describe(known.index->sensor)
                    : SensorStatus{.config = known.survey.config(),
                                   .state = known.plots > 0 ? SensorState::kSurveying
                                                            : SensorState::kWaiting});
    described.plots = known.plots;
  }
  return status;
}

}  // namespace radartrack
