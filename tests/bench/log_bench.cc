#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <csignal>
#include <ctime>
#include <fstream>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <thread>
#include <utility>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/formats/log.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/tracking/tracker.h"
#include "radartrack/tests/bench/benchmarks.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::bench {
namespace {

constexpr double kLogBytes = 1e9;
constexpr std::chrono::milliseconds kTurn(100);

Scenario ModeSLoad() {
  Scenario load = StandardLoad(10'000, /*rotating=*/true);
  load.duration_s = std::numeric_limits<double>::infinity();
  load.traffic.heights = true;
  load.sensors[0].id = "0/1";
  load.sensors[0].height = HeightReport::kAltitude;
  load.sensors[0].identity = IdentityReport::kModeS;
  return load;
}

// Returns the number of plots.
double WriteLog(const std::string& path, PlotFormat format, double bytes) {
  using enum PlotField;
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path, std::ios::binary);
  const auto writer = MakePlotWriter(
      format, {kTime, kSensor, kRange, kAzimuth, kAltitude, kModeA, kModeS, kCallsign}, file);
  Simulator simulator(ModeSLoad());
  double plots = 0;
  for (Simulation scan; file.tellp() < bytes && simulator.Next(scan); plots += scan.plots.size()) {
    for (Plot& plot : scan.plots) writer->Write(std::move(plot));
    writer->Flush();
  }
  file.close();
  return plots;
}

// Tracks a log in this process, and times the tracker without the reading.
class TrackerAlone {
 public:
  TrackerAlone(const SceneConfig& config, const std::string& log)
      : log_(OpenLog(log, {}, report_)),
        tracker_(config, {.on_update = [this](const TrackUpdate&) { ++updates_; }}) {}

  // Goes on until `fraction` of the log has been read.
  void TrackUpTo(double fraction) {
    while (!ended_ && *log_->FractionRead() <= fraction) {
      std::size_t count = 0;
      while (count < batch_.size() && log_->Next(batch_[count])) ++count;
      ended_ = count < batch_.size();
      const std::clock_t start = std::clock();
      for (const Input& input : std::span(batch_).first(count)) tracker_.Add(input);
      if (ended_) tracker_.Add(EndOfLog{});
      ticks_ += std::clock() - start;
    }
  }

  double seconds() const { return static_cast<double>(ticks_) / CLOCKS_PER_SEC; }
  std::uint64_t updates() const { return updates_; }

 private:
  ReadReport report_{{}, /*strict=*/true};
  std::unique_ptr<Log> log_;
  std::uint64_t updates_ = 0;
  Tracker tracker_;
  // Few enough to stay in the cache, and enough that reading the clock costs little.
  std::vector<Input> batch_ = std::vector<Input>(500);
  std::clock_t ticks_ = 0;
  bool ended_ = false;
};

// The processor time of the child processes that have ended.
double ChildSeconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec +
         1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// The number after `key` in one of the process's files under /proc. It may be gone at the end.
std::optional<double> ProcessFigure(const test::Process& process, std::string_view file,
                                    std::string_view key) {
  std::ifstream words(fmt::format("/proc/{}/{}", process.id(), file));
  for (std::string word; words >> word;) {
    if (word == key && words >> word) return std::stod(word);
  }
  return std::nullopt;
}

// Has `track` and `alone` take turns through the log, so that a machine whose speed wanders slows
// both alike. Returns the peak resident memory of `track` after each turn.
std::vector<double> TakeTurns(test::Process& track, TrackerAlone& alone, double log_bytes) {
  std::vector<double> peak_bytes;
  while (track.Running()) {
    if (const auto kilobytes = ProcessFigure(track, "status", "VmHWM:")) {
      peak_bytes.push_back(1024 * *kilobytes);
    }
    std::this_thread::sleep_for(kTurn);
    track.Signal(SIGSTOP);
    alone.TrackUpTo(ProcessFigure(track, "io", "rchar:").value_or(0) / log_bytes);
    track.Signal(SIGCONT);
  }
  alone.TrackUpTo(1);
  return peak_bytes;
}

void TrackLog(benchmark::State& state, PlotFormat format, double scale) {
  const test::ScratchFolder folder;
  const std::string log = folder.Path("log");
  const SceneConfig config = SceneConfigFor(ModeSLoad());
  const std::string toml = folder.Write("scene.toml", FormatSceneToml(config));
  const double plots = WriteLog(log, format, kLogBytes * scale);
  const double bytes = std::filesystem::file_size(log);
  state.counters["bytes"] = bytes;

  for ([[maybe_unused]] const auto iteration : state) {
    TrackerAlone alone(config, log);
    const double before_s = ChildSeconds();
    test::Process track({test::Program("radartrack"), "track", log, "--config", toml, "--strict",
                         "-o", "/dev/null"});
    const std::vector<double> peaks = TakeTurns(track, alone, bytes);
    if (track.Wait().exit_code != 0) throw std::runtime_error(track.Errors());
    if (alone.updates() < plots / 2) throw std::runtime_error("the log is not tracked");
    state.counters["tracking_ns"] = 1e9 * alone.seconds() / plots;
    state.counters["whole_ns"] = 1e9 * (ChildSeconds() - before_s) / plots;
    state.counters["early_peak_bytes"] = peaks.at(peaks.size() / 4);
    state.counters["peak_bytes"] = peaks.back();
  }
}

}  // namespace

void RegisterLogBenchmarks(double scale) {
  Register("logs/CSV", TrackLog, PlotFormat::kCsv, scale)->Iterations(1);
  Register("logs/ASTERIX", TrackLog, PlotFormat::kAsterix, scale)->Iterations(1);
}

}  // namespace radartrack::bench
