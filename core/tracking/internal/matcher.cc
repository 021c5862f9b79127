#include "radartrack/core/tracking/internal/matcher.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/scratch.h"

namespace radartrack {
namespace {

constexpr std::size_t kMaxCandidatesPerTrack = 16;

}  // namespace

void Matcher::Choose(std::span<const Pairing> pairings, std::span<Match> matches) {
  Renew(rows_, pairings.size());
  Renew(candidates_, pairings.size());
  for (auto begin = pairings.begin(), end = begin; begin != pairings.end(); begin = end) {
    while (end != pairings.end() && end->slot == begin->slot) ++end;
    Offer({begin, end});
  }

  const auto chosen = solver_.Solve(rows_.size(), matches.size(), candidates_);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for (const Pairing& pairing : rows_[row]) {
      if (chosen[row] == AssignmentSolver::kUnassigned) {
        pairing.Claim(matches[pairing.plot]);
      } else if (pairing.plot == candidates_[chosen[row]].column) {
        pairing.Take(matches[pairing.plot]);
      }
    }
  }
}

void Matcher::Offer(std::span<const Pairing> of_track) {
  const auto row = static_cast<std::uint32_t>(rows_.size());
  rows_.push_back(of_track);
  const std::size_t first = candidates_.size();
  for (const Pairing& pairing : of_track) {
    if (pairing.odds == 0) continue;
    // The logarithm of how much likelier the scan is with the pair than without it.
    const Candidate candidate{row, pairing.plot, std::log(1.0 + pairing.odds) + 1e-9};
    if (candidates_.size() - first < kMaxCandidatesPerTrack) {
      candidates_.push_back(candidate);
      continue;
    }
    Candidate& worst = *std::ranges::min_element(candidates_.begin() + first, candidates_.end(), {},
                                                 &Candidate::gain);
    if (worst.gain < candidate.gain) worst = candidate;
  }
}

}  // namespace radartrack
