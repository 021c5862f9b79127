#pragma once

#include <benchmark/benchmark.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack::bench {

// `scale` is 1 for the stated loads. Less shrinks them, to try the benchmarks out.
void RegisterTrackerBenchmarks(double scale);
void RegisterLogBenchmarks(double scale);
void RegisterServiceBenchmarks(double scale);
// The tracker alone, on the plots.csv and scene.toml in `folder`.
void RegisterScenarioBenchmark(const std::filesystem::path& folder);
// `problem` holds the numbers of rows and columns, and then "row column gain" for each candidate.
void RegisterAssignmentBenchmark(const std::filesystem::path& problem);

// Registers `function`, to be called with a benchmark::State and copies of `arguments`.
template <typename Function, typename... Arguments>
benchmark::internal::Benchmark* Register(const std::string& name, Function function,
                                         const Arguments&... arguments) {
  return benchmark::RegisterBenchmark(name.c_str(), function, arguments...)
      ->Unit(benchmark::kMillisecond);
}

// At most the first `limit` inputs of a log.
std::vector<Input> LoadLog(const std::string& path, std::size_t limit = SIZE_MAX);
// Gives `inputs` to a new tracker, and returns the number of its updates.
std::uint64_t TrackAll(const SceneConfig& config, const std::vector<Input>& inputs);

}  // namespace radartrack::bench
