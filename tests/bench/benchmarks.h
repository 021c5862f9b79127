#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>
#include <string>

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

}  // namespace radartrack::bench
