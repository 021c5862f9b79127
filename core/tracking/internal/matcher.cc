#include "radartrack/core/tracking/internal/matcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/tracking/internal/scratch.h"

namespace radartrack {
namespace {

constexpr std::size_t kMaxCandidatesPerTrack = 16;
// Room is kept for one contested pairing in this many.
constexpr std::size_t kPairingsToAContest = 4;

void Take(const Pairing& pairing, std::span<Match> matches) {
  matches[pairing.plot].slot = pairing.slot;
  matches[pairing.plot].fit = pairing.fit;
}

void Claim(const Pairing& pairing, std::span<Match> matches) {
  Match& match = matches[pairing.plot];
  if (pairing.claim_per_m2 <= match.rival_likelihood_per_m2) return;
  match.rival = pairing.slot;
  match.rival_likelihood_per_m2 = pairing.claim_per_m2;
}

}  // namespace

void Matcher::Choose(std::span<const Pairing> pairings, std::span<Match> matches) {
  for (const Pairing& pairing : pairings) {
    Match& match = matches[pairing.plot];
    match.shared = std::exchange(match.gated, true);
  }

  Renew(rows_, pairings.size() / kPairingsToAContest);
  Renew(candidates_, pairings.size() / kPairingsToAContest);
  for (auto begin = pairings.begin(), end = begin; begin != pairings.end(); begin = end) {
    while (end != pairings.end() && end->slot == begin->slot) ++end;
    // Most tracks have one plot, which no other track wants.
    if (end - begin == 1 && begin->odds > 0 && !matches[begin->plot].shared) {
      Take(*begin, matches);
    } else {
      Offer({begin, end});
    }
  }

  const auto chosen = solver_.Solve(rows_.size(), matches.size(), candidates_);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for (const Pairing& pairing : rows_[row]) {
      if (chosen[row] == AssignmentSolver::kUnassigned) {
        Claim(pairing, matches);
      } else if (pairing.plot == candidates_[chosen[row]].column) {
        Take(pairing, matches);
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
