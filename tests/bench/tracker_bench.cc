#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <stdexcept>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/evaluation/track_scorer.h"
#include "radartrack/core/formats/log.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/tracking/tracker.h"
#include "radartrack/tests/bench/benchmarks.h"
#include "radartrack/tests/bench/heap.h"

namespace radartrack::bench {
namespace {

constexpr int kWarmUpScans = 20;
constexpr int kScoredScans = 2;
constexpr double kTimedPlots = 1e6;
constexpr FilterKind kDefaultFilter = TrackerOptions().filter;

// A tracker in its steady state under a load.
class LoadedTracker {
 public:
  LoadedTracker(const Scenario& load, const SceneConfig& config)
      : simulator_(load), scorer_(load.cutoff_m) {
    tracker_.emplace(config, TrackerOutput{.on_update = [this](const TrackUpdate& update) {
                       if (scoring_) scorer_.Add(update);
                     }});
    for (int scan = 0; scan < kWarmUpScans; ++scan) Track(NextScan());
  }

  const std::vector<Plot>& NextScan() {
    simulator_.Next(scan_);
    return scan_.plots;
  }

  void Track(const std::vector<Plot>& plots) {
    for (const Plot& plot : plots) tracker_->Add(plot);
  }

  // Compares the picture with the truth, a few scans on.
  TrackScore ScorePicture() {
    scoring_ = true;
    for (int scan = 0; scan < kScoredScans; ++scan) Track(NextScan());
    tracker_->Add(ClockTick{scan_.end_s});
    scorer_.Compare(scan_.truth);
    return scorer_.Score();
  }

  SceneStatus Status() const { return tracker_->Status(); }

  // Destroys the tracker, to see how much memory comes back.
  double ReleaseBytes() {
    const std::size_t before = HeapBytes();
    tracker_.reset();
    return static_cast<double>(before - HeapBytes());
  }

 private:
  Simulator simulator_;
  Simulation scan_;
  TrackScorer scorer_;
  bool scoring_ = false;
  std::optional<Tracker> tracker_;
};

// The largest error of a radar's azimuth bias as applied, as a share of the true one.
double AzimuthBiasLeft(const Scenario& load, const SceneStatus& status) {
  double left = 0;
  for (const SimulatedSensor& sensor : load.sensors) {
    if (sensor.bias.azimuth_deg == 0) continue;
    const auto found = std::ranges::find(status.sensors, sensor.id,
                                         [](const SensorStatus& each) { return each.config.id; });
    const double applied_deg = found->config.azimuth_bias_deg.value_or(0);
    left = std::max(left, std::abs(1 - applied_deg / sensor.bias.azimuth_deg));
  }
  return left;
}

// An iteration is a scan. All are simulated first, so every size reads its plots from main memory.
// Returns the larger of the shares of missed targets and of false tracks.
double TrackLoad(benchmark::State& state, Scenario load, const SceneConfig& config) {
  load.duration_s = std::numeric_limits<double>::infinity();
  load.seed += state.thread_index();
  LoadedTracker tracker(load, config);
  std::vector<std::vector<Plot>> scans(state.max_iterations);
  std::int64_t plots = 0;
  for (std::vector<Plot>& scan : scans) {
    scan = tracker.NextScan();
    plots += std::ssize(scan);
  }

  std::uint64_t allocations = 0;
  auto scan = scans.begin();
  for ([[maybe_unused]] const auto iteration : state) {
    const std::uint64_t before = Allocations();
    tracker.Track(*scan++);
    allocations += Allocations() - before;
  }

  const TrackScore score = tracker.ScorePicture();
  const double tracked_share = 1 - score.missed_per_scan / score.targets_per_scan;
  const double false_share = score.false_per_scan / score.targets_per_scan;
  state.SetItemsProcessed(plots);
  if (state.threads() == 1) {
    state.counters["plots"] = plots;
    state.counters["allocations"] = allocations;
    state.counters["tracked_share"] = tracked_share;
    state.counters["false_share"] = false_share;
    const SceneStatus status = tracker.Status();
    const SceneCounters& held = status.counters;
    state.counters["events"] = status.event_sequence;
    state.counters["bias_left"] = AzimuthBiasLeft(load, status);
    state.counters["tracks"] =
        held.tracks_tentative + held.tracks_confirmed + held.tracks_coasting + held.tracks_lost;
    state.counters["bytes"] = tracker.ReleaseBytes();
  }
  return std::max(1 - tracked_share, false_share);
}

void TrackStandardLoad(benchmark::State& state, std::uint32_t targets, bool rotating,
                       FilterKind filter) {
  const Scenario load = StandardLoad(targets, rotating);
  SceneConfig config = SceneConfigFor(load);
  config.tracker.filter = filter;
  const double wrong_share = TrackLoad(state, load, config);
  // An alpha filter has no velocity, so it cannot be expected to hold aircraft.
  if (filter != FilterKind::kAlpha && wrong_share > 0.03) {
    state.SkipWithError("the targets are not tracked");
  }
}

void TrackAsStated(benchmark::State& state, const Scenario& load) {
  TrackLoad(state, load, SceneConfigFor(load));
}

// Octagons 10 km across, one for every ten targets, cover a quarter of the area.
void TrackAmongZones(benchmark::State& state, std::uint32_t targets) {
  const Scenario load = StandardLoad(targets, /*rotating=*/true);
  SceneConfig config = SceneConfigFor(load);
  config.approach = {.distance_m = 500, .time_s = 60};
  const double count = targets / 10.0;
  for (int i = 0; i < count; ++i) {
    const auto toward = [](double angle_rad) {
      return Vector2{std::sin(angle_rad), std::cos(angle_rad)};
    };
    const Vector2 middle_m = load.traffic.radius_m * std::sqrt(i / count) * toward(2.4 * i);
    EventZone& zone =
        config.zones.emplace_back(EventZone{.name = std::to_string(i), .dwell_s = 30});
    for (int corner = 0; corner < 8; ++corner)
      zone.polygon_m.push_back(middle_m + 5000 * toward(corner * std::numbers::pi / 4));
  }
  TrackLoad(state, load, config);
}

// The standard load's aircraft, which report by address and are seen by no radar.
Scenario ReportingLoad(std::uint32_t targets) {
  Scenario load = StandardLoad(targets, /*rotating=*/false);
  const double range_m = load.sensors[0].max_range_m;
  load.sensors = NamedScenario("adsb").sensors;
  load.sensors[0].max_range_m = range_m;
  load.sensors[0].scan_period_s = 1;
  load.origin = NamedScenario("adsb").origin;
  return load;
}

void TrackScenario(benchmark::State& state, const std::filesystem::path& folder) {
  const SceneConfig config = ReadSceneToml(folder / "scene.toml");
  ReadReport report({}, /*strict=*/true);
  const auto log = OpenLog(folder / "plots.csv", {}, report);
  std::vector<Input> inputs;
  for (Input input; log->Next(input);) inputs.push_back(input);

  for ([[maybe_unused]] const auto iteration : state) {
    bool tracked = false;
    Tracker tracker(config, {.on_update = [&](const TrackUpdate&) { tracked = true; }});
    for (const Input& input : inputs) tracker.Add(input);
    tracker.Add(EndOfLog{});
    if (!tracked) throw std::runtime_error("no tracks in " + folder.string());
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(inputs));
}

}  // namespace

void RegisterTrackerBenchmarks(double scale) {
  const auto scaled = [&](double targets, double fewest) {
    return static_cast<std::uint32_t>(std::max(fewest, targets * scale));
  };
  const auto add = [&](const std::string& name, double targets, bool rotating,
                       FilterKind filter = kDefaultFilter) {
    return Register(name, TrackStandardLoad, scaled(targets, 100), rotating, filter)
        ->Iterations(static_cast<int>(kTimedPlots / targets));
  };
  for (const bool rotating : {false, true}) {
    const std::string radar = rotating ? "rotating" : "staring";
    add("load/" + radar, 10'000, rotating);
    add("scaling/" + radar + "/small", 1000, rotating);
    add("scaling/" + radar + "/large", 100'000, rotating);
  }
  for (std::size_t kind = 0; kind < kFilterKindNames.size(); ++kind) {
    add("filters/" + std::string(kFilterKindNames[kind]), 10'000, true,
        static_cast<FilterKind>(kind));
  }
  add("scenes/one", 10'000, true)->UseRealTime();
  add("scenes/two", 10'000, true)->UseRealTime()->Threads(2);

  Register("events", TrackAmongZones, scaled(10'000, 100))->Iterations(100);
  Register("reports", TrackAsStated, ReportingLoad(scaled(100'000, 100)))->Iterations(10);

  for (const auto& [size, times] : {std::pair("small", 1), std::pair("large", 10)}) {
    Register("misaligned/" + std::string(size), TrackAsStated,
             MisalignedLoad(scaled(3000 * times, 100)))
        ->Iterations(60 / times);
    Register("clouds/" + std::string(size), TrackAsStated, PointCloudLoad(scaled(200 * times, 40)))
        ->Iterations(100 / times);
  }
}

void RegisterScenarioBenchmark(const std::filesystem::path& folder) {
  Register("scenarios/" + folder.filename().string(), TrackScenario, folder);
}

}  // namespace radartrack::bench
