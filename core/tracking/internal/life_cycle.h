#pragma once

#include "radartrack/core/tracking/internal/match.h"
#include "radartrack/core/tracking/internal/picture_state.h"
#include "radartrack/core/tracking/internal/scene_state.h"

namespace radartrack {

// Starts, confirms, loses, merges and deletes a picture's tracks, and reports each change.
class LifeCycle {
 public:
  LifeCycle(PictureState& picture, SceneState& scene)
      : picture_(picture), tracks_(picture.tracks), scene_(scene), settings_(scene.settings) {}

  // Updates the matched track by `plot`. Returns the probability that the plot is a target's.
  double Hit(const Measurement& plot, const Match& match, const Correction<double>& correction);

  // Starts a track from a plot that no track explains, with that `probability`.
  [[gnu::noinline]] void Start(const Measurement& plot, const Match& match, double probability);

  // Counts a miss for each look at the track that is over by `now_s`.
  void Miss(Slot slot, double now_s);

  [[gnu::noinline]] void Delete(Slot slot, double time_s, DeletionReason reason,
                                std::optional<std::uint64_t> merged_into = {});

 private:
  // Sets when the plot's sensor can and must see the track next.
  void Expect(Slot slot, const Measurement& plot);
  void Schedule(Slot slot, double now_s);
  // Merges the track with the plot's rival if they follow one target. Returns the survivor.
  [[gnu::noinline]] Slot Reconcile(Slot slot, const Measurement& plot, const Match& match);
  // Keeps the plot's rival until a tentative track has had time to turn out to be its target.
  void Reprieve(const Track& tentative, const Measurement& plot, const Match& match);
  void SetStatus(Track& track, TrackStatus status);

  PictureState& picture_;
  TrackTable& tracks_;
  SceneState& scene_;
  const Settings& settings_;
};

}  // namespace radartrack
