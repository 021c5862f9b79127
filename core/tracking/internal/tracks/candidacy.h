#pragma once

#include <cstdint>

#include "radartrack/core/tracking/fate.h"
#include "radartrack/core/tracking/internal/models/class_weights.h"

namespace radartrack {

// A track's place in its table. It holds until the track is removed.
using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = UINT32_MAX;

// How a track stands against the other explanations of its plots.
struct Candidacy {
  std::uint64_t parent_id = 0;  // The track that the strongest of them blames, if any.
  float doubt = 0;              // The log odds of that explanation.
  // The log-likelihood ratio of its record of hits and misses, for a target against a ghost.
  float steadiness = 0;
  float range_rate_mps = 0;  // Of its latest plot.
  std::uint32_t plots = 0;   // That wait for their fate.
  // The first of those also fed the tentative track in this slot, which may outlive this one.
  std::uint32_t borrowed_plots = 0;
  Slot lender = kNoSlot;
  // An established track's latest plot that came in halves, and how many in a row did.
  std::uint32_t split_hit = 0;
  std::uint8_t split_run = 0;
  // A fading count of the plots that went to another track with nearly its state, as of a hit.
  float turns = 0;
  std::uint32_t turns_hit = 0;
  // What its manoeuvres have said for each class, up to the hit at which that was last weighed.
  ClassWeights manoeuvres;
  std::uint32_t weighed_hit = 0;
  float top_speed_mps = 0;
  Fate fate = Fate::kUnconfirmed;  // That its plots would have if it ended now.
  bool announced = false;          // A notice has said that it is withheld.
};

}  // namespace radartrack
