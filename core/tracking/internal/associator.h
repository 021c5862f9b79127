#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "radartrack/core/association/assignment.h"
#include "radartrack/core/tracking/internal/gate_search.h"

namespace radartrack {

// What association decided about one plot.
struct Match {
  Slot slot = kNoSlot;  // The track that takes it.
  // The established track that fits it best among those that were left without a plot.
  Slot rival = kNoSlot;
  std::uint32_t pairing = 0;
  float rival_likelihood_per_m2 = 0;
  float stray_density_per_m2 = 0;
  bool duplicate = false;  // It repeats another plot, and so starts no track.
  bool crowded = false;    // It is among more plots than are searched.
};

// Decides which plot goes to which track. A sensor gives a track at most one plot a scan, so each
// sensor's plots are assigned on their own.
class Associator {
 public:
  // One match for each plot of the slice, valid until the next call.
  std::span<const Match> Associate(const Slice& slice, const TrackTable& tracks,
                                   std::span<const Sensor> sensors, const Settings& settings);

  const Fit& FitOf(const Match& match) const { return fits_[match.pairing]; }

 private:
  // A plot in an established track's gate.
  struct Claim {
    std::uint32_t row = 0;
    std::uint32_t plot = 0;
    float likelihood_per_m2 = 0;
  };

  void Gate(const Slice& slice, const TrackTable& tracks, const Sensor& sensor,
            const Settings& settings);
  // Keeps each track's best few candidates.
  void Offer(const Candidate& candidate, const Fit& fit);
  void Assign(std::uint32_t first_fit);
  void FindDuplicates(const Slice& slice);

  GateSearch search_;
  AssignmentSolver solver_;
  std::vector<Match> matches_;
  std::vector<Fit> fits_;  // One for each candidate of the slice.
  std::vector<std::uint32_t> by_sensor_;

  // Of one sensor. A row is a track with a plot in its gate, and a column is a plot of the slice.
  std::span<const std::uint32_t> batch_;
  std::vector<Slot> rows_;
  std::vector<Candidate> candidates_;
  std::vector<Claim> claims_;
};

}  // namespace radartrack
