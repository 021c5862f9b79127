#pragma once

#include <span>
#include <vector>

#include "radartrack/core/association/assignment.h"
#include "radartrack/core/tracking/internal/pairing.h"

namespace radartrack {

// Chooses the likeliest set of pairings that uses no track or plot twice.
class Matcher {
 public:
  // Fills in each plot's track and rival. The pairings of a track must lie together.
  void Choose(std::span<const Pairing> pairings, std::span<Match> matches);

 private:
  // Offers the solver a track's best few pairings, as one row.
  void Offer(std::span<const Pairing> of_track);

  AssignmentSolver solver_;
  std::vector<std::span<const Pairing>> rows_;
  std::vector<Candidate> candidates_;
};

}  // namespace radartrack
