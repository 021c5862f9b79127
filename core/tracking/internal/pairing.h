#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/match.h"

namespace radartrack {

// A plot, by its index in the slice, in a track's gate.
struct Pairing {
  // Gives the plot to the track.
  void Take(Match& match) const {
    match.slot = slot;
    match.fit = fit;
  }
  // Makes a track that is left without a plot this one's rival, unless another fits it better.
  void Claim(Match& match) const {
    if (claim_per_m2 <= match.rival_likelihood_per_m2) return;
    match.rival = slot;
    match.rival_likelihood_per_m2 = claim_per_m2;
  }

  Slot slot = kNoSlot;
  std::uint32_t plot = 0;
  Fit fit;
  float odds = 0;  // That the plot is the track's. Zero, if the track may not take it.
  // The likelihood times the track's existence. Zero, unless the track is established.
  float claim_per_m2 = 0;
};

// Sets the odds and the claim of a pairing that has its fit.
void Weigh(Pairing& pairing, const Track& track, double stray_density_per_m2, const Sensor& sensor,
           const Settings& settings);

}  // namespace radartrack
