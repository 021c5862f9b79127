// radartrack-bench [--benchmark_...] [--scale=SHARE] [SCENARIO_FOLDER | ASSIGNMENT_PROBLEM]...

#include <exception>
#include <iostream>
#include <span>
#include <string>

#include "radartrack/tests/bench/benchmarks.h"

int main(int argc, char** argv) {
  using namespace radartrack::bench;
  try {
    benchmark::Initialize(&argc, argv);
    const std::string scale_flag = "--scale=";
    double scale = 1;
    for (const std::string argument : std::span(argv, argc).subspan(1)) {
      if (argument.starts_with(scale_flag)) {
        scale = std::stod(argument.substr(scale_flag.size()));
      } else if (std::filesystem::is_directory(argument)) {
        RegisterScenarioBenchmark(argument);
      } else {
        RegisterAssignmentBenchmark(argument);
      }
    }
    RegisterTrackerBenchmarks(scale);
    RegisterLogBenchmarks(scale);
    RegisterServiceBenchmarks(scale);
    return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
