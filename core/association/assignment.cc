#include "radartrack/core/association/assignment.h"

#include <algorithm>
#include <utility>

namespace radartrack {
namespace {

// Rows with nearly equal gains can outbid each other for ever, so a path search takes over.
constexpr int kMaxBidsInChain = 8;

constexpr auto kLosesMore = [](const auto& a, const auto& b) {
  return a.loss != b.loss ? a.loss > b.loss : a.column > b.column;
};

}  // namespace

std::span<const std::uint32_t> AssignmentSolver::Solve(std::uint32_t rows, std::uint32_t columns,
                                                       std::span<const Candidate> candidates) {
  candidates_ = candidates;
  Reset(rows, columns);
  for (std::uint32_t row = 0; row < rows; ++row) {
    std::uint32_t bidder = row;
    for (int bids = 0; bids < kMaxBidsInChain && bidder != kUnassigned; ++bids) {
      bidder = Bid(bidder);
    }
    if (bidder != kUnassigned) open_rows_.push_back(bidder);
  }
  for (const std::uint32_t row : open_rows_) Augment(row);
  return {chosen_.data(), rows};
}

void AssignmentSolver::Reset(std::uint32_t rows, std::uint32_t columns) {
  if (first_candidate_.size() <= rows) {
    first_candidate_.resize(std::size_t{rows} + 1);
    chosen_.resize(first_candidate_.size());
    open_rows_.reserve(chosen_.capacity());
  }
  if (columns_.size() < columns) {
    columns_.resize(columns);
    settled_.reserve(columns_.capacity());
  }
  if (frontier_.capacity() < candidates_.size()) frontier_.reserve(2 * candidates_.size());
  open_rows_.clear();
  search_ = 0;

  std::uint32_t next = 0;
  for (std::uint32_t row = 0; row < rows; ++row) {
    first_candidate_[row] = next;
    chosen_[row] = kUnassigned;
    for (; next < candidates_.size() && candidates_[next].row == row; ++next) {
      columns_[candidates_[next].column] = {};
    }
  }
  first_candidate_[rows] = next;
}

std::uint32_t AssignmentSolver::Bid(std::uint32_t row) {
  std::uint32_t best = kUnassigned;
  double best_profit = 0;
  double second_profit = 0;
  for (std::uint32_t i = first_candidate_[row]; i < first_candidate_[row + 1]; ++i) {
    const Column& column = columns_[candidates_[i].column];
    const double profit = candidates_[i].gain - column.price;
    if (profit < second_profit) continue;
    second_profit = std::min(profit, best_profit);
    if (profit > best_profit || (profit == best_profit && column.owner == kUnassigned)) {
      best_profit = profit;
      best = i;
    }
  }
  chosen_[row] = best;
  if (best == kUnassigned) return kUnassigned;

  Column& column = columns_[candidates_[best].column];
  column.price += best_profit - second_profit;
  const std::uint32_t outbid = std::exchange(column.owner, row);
  if (outbid != kUnassigned) chosen_[outbid] = kUnassigned;
  return outbid;
}

void AssignmentSolver::Augment(std::uint32_t row) {
  ++search_;
  frontier_.clear();
  settled_.clear();
  PathEnd end{.loss = 0, .row = row};
  Explore(row, 0, end);
  while (!frontier_.empty() && frontier_.front().loss < end.loss) {
    std::ranges::pop_heap(frontier_, kLosesMore);
    const std::uint32_t nearest = frontier_.back().column;
    frontier_.pop_back();
    Column& column = columns_[nearest];
    if (std::exchange(column.settled, true)) continue;
    settled_.push_back(nearest);
    const double owner_profit = candidates_[chosen_[column.owner]].gain - column.price;
    Explore(column.owner, column.loss + owner_profit, end);
  }
  for (const std::uint32_t index : settled_) {
    columns_[index].price += end.loss - columns_[index].loss;
  }
  Flip(end);
}

void AssignmentSolver::Explore(std::uint32_t row, double loss, PathEnd& end) {
  if (loss < end.loss) end = {loss, row, kUnassigned};
  for (std::uint32_t i = first_candidate_[row]; i < first_candidate_[row + 1]; ++i) {
    const Candidate& candidate = candidates_[i];
    Column& column = columns_[candidate.column];
    const double path_loss = loss - (candidate.gain - column.price);
    if (path_loss >= end.loss) continue;
    if (column.owner == kUnassigned) {
      end = {path_loss, row, i};
    } else if (column.search != search_ || (!column.settled && path_loss < column.loss)) {
      column.search = search_;
      column.settled = false;
      column.loss = path_loss;
      column.via = i;
      frontier_.push_back({path_loss, candidate.column});
      std::ranges::push_heap(frontier_, kLosesMore);
    }
  }
}

void AssignmentSolver::Flip(const PathEnd& end) {
  std::uint32_t row = end.row;
  std::uint32_t taken = end.candidate;
  while (true) {
    if (taken != kUnassigned) columns_[candidates_[taken].column].owner = row;
    const std::uint32_t released = std::exchange(chosen_[row], taken);
    if (released == kUnassigned) return;
    taken = columns_[candidates_[released].column].via;
    row = candidates_[taken].row;
  }
}

}  // namespace radartrack
