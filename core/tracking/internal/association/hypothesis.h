#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/association/match.h"

namespace radartrack {

// That a plot in a track's gate is that track's. The plot is given by its index in the slice.
struct Hypothesis {
  // Gives the plot to the track.
  void Take(Match& match) const {
    match.slot = slot;
    match.fit = fit;
  }
  // Makes a track that is left without a plot this one's runner-up, unless another fits better.
  void OfferAsRunnerUp(Match& match) const {
    if (weighted_likelihood_per_m2 <= match.runner_up_likelihood_per_m2) return;
    match.runner_up = slot;
    match.runner_up_likelihood_per_m2 = weighted_likelihood_per_m2;
  }

  Slot slot = kNoSlot;
  std::uint32_t plot = 0;
  Fit fit;
  float odds = 0;  // That the plot is the track's. Zero, if the track may not take it.
  // The likelihood times the track's existence. Zero, unless the track is established.
  float weighted_likelihood_per_m2 = 0;
};

// Sets the odds and the weighted likelihood of a hypothesis that has its fit.
void Score(Hypothesis& hypothesis, const Track& track, double clutter_density_per_m2,
           const Sensor& sensor);

}  // namespace radartrack
