#include <fstream>
#include <stdexcept>

#include "radartrack/core/association/assignment.h"
#include "radartrack/tests/bench/benchmarks.h"

namespace radartrack::bench {
namespace {

void SolveProblem(benchmark::State& state, const std::filesystem::path& problem) {
  std::ifstream file(problem);
  std::uint32_t rows = 0;
  std::uint32_t columns = 0;
  if (!(file >> rows >> columns)) throw std::runtime_error("cannot read " + problem.string());
  std::vector<Candidate> candidates;
  for (Candidate next; file >> next.row >> next.column >> next.gain;) candidates.push_back(next);

  AssignmentSolver solver;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(solver.Solve(rows, columns, candidates));
  }
  double gain = 0;
  for (const std::uint32_t chosen : solver.Solve(rows, columns, candidates)) {
    if (chosen != AssignmentSolver::kUnassigned) gain += candidates[chosen].gain;
  }
  state.counters["gain"] = gain;
}

}  // namespace

void RegisterAssignmentBenchmark(const std::filesystem::path& problem) {
  Register("assignment/" + problem.stem().string(), SolveProblem, problem);
}

}  // namespace radartrack::bench
