#pragma once

#include <cstdint>
#include <span>

namespace radartrack {

// A row and a column that may be paired, and what the pair gains over leaving both alone.
struct Candidate {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  double gain = 0;
};

// Finds the set of candidates with the greatest total gain that uses no row or column twice.
//
// Each cluster of the sparse graph is solved on its own. The result depends on the arguments
// alone, and a solver that is reused stops allocating.
class AssignmentSolver {
 public:
  static constexpr std::uint32_t kUnassigned = UINT32_MAX;

  // `candidates` are sorted by row, and have finite, positive gains. Returns, for each row, the
  // index of its chosen candidate or kUnassigned. The span is valid until the next call.
  std::span<const std::uint32_t> Solve(std::uint32_t rows, std::uint32_t columns,
                                       std::span<const Candidate> candidates);
};

}  // namespace radartrack
