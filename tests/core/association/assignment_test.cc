#include "radartrack/core/association/assignment.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace radartrack {
namespace {

using ::testing::ElementsAre;

constexpr std::uint32_t kAlone = AssignmentSolver::kUnassigned;

std::vector<std::uint32_t> Chosen(std::uint32_t rows, std::uint32_t columns,
                                  const std::vector<Candidate>& candidates) {
  AssignmentSolver solver;
  const auto chosen = solver.Solve(rows, columns, candidates);
  return {chosen.begin(), chosen.end()};
}

// Tries every set of columns, row by row.
double BruteForceGain(std::uint32_t columns, const std::vector<Candidate>& candidates) {
  std::vector<double> best(std::size_t{1} << columns, 0);
  std::vector<double> before_row = best;
  std::uint32_t row = 0;
  for (const Candidate& candidate : candidates) {
    if (std::exchange(row, candidate.row) != candidate.row) before_row = best;
    const std::size_t bit = std::size_t{1} << candidate.column;
    for (std::size_t set = bit; set < best.size(); set = (set + 1) | bit) {
      best[set] = std::max(best[set], before_row[set ^ bit] + candidate.gain);
    }
  }
  return best.back();
}

std::uint32_t DrawBelow(std::uint32_t end) {
  return *rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0, end));
}

// Few levels make ties, and a shared part makes all rows want the same columns.
std::vector<Candidate> DrawCandidates(std::uint32_t rows, std::uint32_t columns) {
  const std::uint32_t levels = *rc::gen::element(1, 3, 1000);
  const double shared = *rc::gen::element(0.0, 0.5, 1000.0);
  const std::uint32_t sparseness = 1 + DrawBelow(4);
  std::vector<Candidate> candidates;
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      const std::uint32_t draw = DrawBelow(levels * sparseness);
      if (draw < levels) {
        candidates.push_back({row, column, shared * (column + 9) + 0.1 * draw + 1});
      }
    }
  }
  return candidates;
}

RC_GTEST_PROP(Assignment, GainsAsMuchAsBruteForce, ()) {
  AssignmentSolver reused;
  for (int problem = 0; problem < 5; ++problem) {
    const std::uint32_t rows = DrawBelow(12);
    const std::uint32_t columns = DrawBelow(10);
    const std::vector<Candidate> candidates = DrawCandidates(rows, columns);

    const auto chosen = reused.Solve(rows, columns, candidates);

    RC_ASSERT(chosen.size() == rows);
    std::vector<int> uses(columns);
    double gain = 0;
    for (std::uint32_t row = 0; row < rows; ++row) {
      if (chosen[row] == kAlone) continue;
      const Candidate& candidate = candidates.at(chosen[row]);
      const int column_uses = ++uses[candidate.column];
      RC_ASSERT(candidate.row == row);
      RC_ASSERT(column_uses == 1);
      gain += candidate.gain;
    }
    RC_ASSERT(std::abs(gain - BruteForceGain(columns, candidates)) < 1e-7);
    RC_ASSERT(std::ranges::equal(chosen, Chosen(rows, columns, candidates)));
  }
}

TEST(Assignment, PrefersTwoFairPairsToTheBestOne) {
  EXPECT_THAT(Chosen(2, 2, {{0, 0, 5}, {0, 1, 4}, {1, 0, 4}}), ElementsAre(1, 2));
}

TEST(Assignment, PrefersOneGoodPairToTwoPoorOnes) {
  EXPECT_THAT(Chosen(2, 2, {{0, 0, 5}, {0, 1, 1}, {1, 0, 1}}), ElementsAre(0, kAlone));
}

TEST(Assignment, LeavesRowsWithoutCandidatesAlone) {
  EXPECT_THAT(Chosen(3, 9, {{1, 8, 2}}), ElementsAre(kAlone, 0, kAlone));
}

TEST(Assignment, ShiftsALongChainToMakeRoomForItsLastRow) {
  constexpr std::uint32_t kLinks = 1000;
  std::vector<Candidate> candidates;
  for (std::uint32_t row = 0; row < kLinks; ++row) {
    candidates.push_back({row, row, 10.001});
    candidates.push_back({row, row + 1, 10});
  }
  candidates.push_back({kLinks, 0, 10});

  const auto chosen = Chosen(kLinks + 1, kLinks + 1, candidates);

  for (std::uint32_t row = 0; row <= kLinks; ++row) {
    ASSERT_EQ(candidates.at(chosen[row]).column, (row + 1) % (kLinks + 1));
  }
}

}  // namespace
}  // namespace radartrack
