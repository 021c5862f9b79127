#pragma once

#include <span>

#include "radartrack/core/tracking/internal/time/slice.h"

namespace radartrack {

// The plots that one object gave in one look.
struct Group {
  std::span<const Measurement* const> members;  // Empty if their sensor does not group.
  Covariance2 spread_m2;                        // About their mean, less their noise.
  Slot owner = kNoSlot;                         // The track that claimed them.
};

// A slice in which each object's plots have become one, their mean.
struct GroupedSlice : Slice {
  // The group behind one of `plots`. Null, if that plot is as its sensor gave it.
  const Group* GroupOf(const Measurement& plot) const {
    const Group* group = groups.empty() ? nullptr : &groups[&plot - plots.data()];
    return group != nullptr && !group->members.empty() ? group : nullptr;
  }

  std::span<const Group> groups;  // One for each plot, or none at all.
  // Groups whose owners have had their plot of this look already, in the slice before.
  std::span<const Group> remainders;
  std::span<const Measurement* const> stationary;  // Plots that were left out as scenery.
};

}  // namespace radartrack
