#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/association/assignment.h"
#include "radartrack/core/tracking/internal/track_table.h"

namespace radartrack {

// A plot, by its index in the slice, in a track's gate.
struct Pairing {
  Slot slot = kNoSlot;
  std::uint32_t plot = 0;
  Fit fit;
  float odds = 0;  // That the plot is the track's. Zero, if the track may not take it.
  // The likelihood times the track's existence. Zero, unless the track is established.
  float claim_per_m2 = 0;
};

// What association decided about one plot.
struct Match {
  Slot slot = kNoSlot;  // The track that takes it.
  Fit fit;
  // The established track that fits it best among those that were left without a plot.
  Slot rival = kNoSlot;
  float rival_likelihood_per_m2 = 0;
  float stray_density_per_m2 = 0;
  bool gated = false;      // It is in some track's gate.
  bool shared = false;     // It is in more than one.
  bool duplicate = false;  // It repeats another plot, and so starts no track.
  bool crowded = false;    // It is among more plots than are searched.
};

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
