#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace radartrack {

// A row and a column that may be paired, and what the pair gains over leaving both alone.
struct Candidate {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  double gain = 0;
};

// Finds the set of candidates with the greatest total gain that uses no row or column twice.
//
// This is Jonker and Volgenant's method (1987) on a sparse graph in which a row may stay alone.
// Columns have prices, and each row holds the candidate whose gain exceeds its price by most. One
// bid settles a row that has no rival; what bidding leaves open is settled by shortest augmenting
// paths. Neither leaves the row's own cluster, and a column without a candidate costs nothing.
//
// The result depends on the arguments alone, and a solver that is reused stops allocating.
class AssignmentSolver {
 public:
  static constexpr std::uint32_t kUnassigned = UINT32_MAX;

  // `candidates` are sorted by row, and have finite, positive gains. Returns, for each row, the
  // index of its chosen candidate or kUnassigned. The span is valid until the next call.
  std::span<const std::uint32_t> Solve(std::uint32_t rows, std::uint32_t columns,
                                       std::span<const Candidate> candidates);

 private:
  struct Column {
    double price = 0;                   // Zero until the column has an owner.
    double loss = 0;                    // Of the best path to it that `search` has found.
    std::uint32_t owner = kUnassigned;  // A row.
    std::uint32_t via = 0;              // The last candidate on that path.
    std::uint32_t search = 0;           // The latest search that reached it, from 1.
    bool settled = false;               // Whether that search has proved `loss` the least.
  };

  struct Reached {
    double loss = 0;
    std::uint32_t column = 0;
  };

  // Where an augmenting path stops: at a column without an owner, or at a row that gives up.
  struct PathEnd {
    double loss = 0;
    std::uint32_t row = 0;
    std::uint32_t candidate = kUnassigned;  // What `row` takes.
  };

  void Reset(std::uint32_t rows, std::uint32_t columns);
  // Lets `row` take its best column. Returns the row that is left without one, if any.
  std::uint32_t Bid(std::uint32_t row);
  void Augment(std::uint32_t row);
  // Extends by one step the paths that reach `row`, where giving up would lose `loss` in all.
  void Explore(std::uint32_t row, double loss, PathEnd& end);
  void Flip(const PathEnd& end);

  std::span<const Candidate> candidates_;
  std::vector<std::uint32_t> first_candidate_;  // Of each row, and one past the last.
  std::vector<std::uint32_t> chosen_;
  std::vector<Column> columns_;
  std::vector<std::uint32_t> open_rows_;
  std::vector<Reached> frontier_;  // A heap.
  std::vector<std::uint32_t> settled_;
  std::uint32_t search_ = 0;
};

}  // namespace radartrack
