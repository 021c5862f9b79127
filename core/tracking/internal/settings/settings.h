#pragma once

#include <array>
#include <optional>

#include "radartrack/core/tracking/internal/models/target_class.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

inline constexpr double kDefaultMaxSilentS = 7200;

// All that a track's filter assumes: its class, with the scene's options applied.
struct TrackModel : TargetClass {
  FilterKind filter = FilterKind::kAlphaBetaGamma;
  bool adapts = true;
  std::optional<double> tracking_index;
  double gate_sigmas = 0;
  double fade_per_s = 0;
  // An acceleration moves a target no farther than its size, times this, times the interval.
  double longest_push_s = 0;
};

// A scene's options, and the model that they give for each class of target.
struct Settings {
  explicit Settings(const TrackerOptions& given = {});

  const TrackModel& Of(Motion kind) const { return models[static_cast<std::size_t>(kind)]; }
  // The options with nothing left open, as they stand for a sensor that watches `kind`.
  TrackerOptions InForce(Motion kind) const;

  TrackerOptions options;  // Those with one default for every class are set.
  bool adapts = true;
  double max_still_s = 0;
  std::array<TrackModel, kClasses.size()> models;
};

}  // namespace radartrack
