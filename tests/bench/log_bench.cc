#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <ctime>
#include <fstream>
#include <limits>
#include <stdexcept>
#include <thread>
#include <utility>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/tests/bench/benchmarks.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::bench {
namespace {

constexpr double kLogBytes = 1e9;
constexpr std::size_t kSampledPlots = 2'000'000;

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

double TrackingSecondsPerPlot(const SceneConfig& config, const std::string& log) {
  const std::vector<Input> inputs = LoadLog(log, kSampledPlots);
  const std::clock_t start = std::clock();
  if (TrackAll(config, inputs) < inputs.size() / 2)
    throw std::runtime_error("the log is not tracked");
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / inputs.size();
}

// The processor time of the child processes that have ended.
double ChildSeconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec +
         1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// The process's peak resident memory so far, at even intervals until it ends.
std::vector<double> WatchPeakBytes(test::Process& process) {
  std::vector<double> peaks;
  while (process.Running()) {
    std::ifstream status(fmt::format("/proc/{}/status", process.id()));
    for (std::string word; status >> word;) {
      if (word == "VmHWM:" && status >> word) peaks.push_back(1024 * std::stod(word));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return peaks;
}

void TrackLog(benchmark::State& state, PlotFormat format, double scale) {
  const test::ScratchFolder folder;
  const std::string log = folder.Path("log");
  const SceneConfig config = SceneConfigFor(ModeSLoad());
  const std::string toml = folder.Write("scene.toml", FormatSceneToml(config));
  const double plots = WriteLog(log, format, kLogBytes * scale);
  state.counters["bytes"] = std::filesystem::file_size(log);
  state.counters["tracking_ns"] = 1e9 * TrackingSecondsPerPlot(config, log);

  for ([[maybe_unused]] const auto iteration : state) {
    const double before_s = ChildSeconds();
    test::Process track({test::Program("radartrack"), "track", log, "--config", toml, "--strict",
                         "-o", "/dev/null"});
    const std::vector<double> peaks = WatchPeakBytes(track);
    if (track.Wait().exit_code != 0) throw std::runtime_error(track.Errors());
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
