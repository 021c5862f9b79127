#pragma once

#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/tracks/grouped_slice.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// Gives plots their fates. Those of a tentative track wait for the decision on that track.
class Ledger {
 public:
  Ledger(Network& network, SceneContext& scene)
      : network_(network), tracks_(network.tracks), scene_(scene) {}

  // In these two, `group` is the one behind `plot`, or null.
  //
  // The plot has fed the track.
  void Credit(Slot slot, const Measurement& plot, const Group* group);
  // The plot goes to no track.
  [[gnu::noinline]] void SetAside(const Measurement& plot, const Group* group, Fate fate);

  // Gives the track's waiting plots the fate that it has now.
  [[gnu::noinline]] void Settle(Slot slot);
  // Gives the first `count` plots that wait with one track to another.
  void Transfer(Slot from, Slot to, std::uint32_t count);

  // Notes that a plot has been set aside. When that goes on for long, one notice says so.
  void WatchSetAside(const Measurement& plot, Fate fate);
  // Counts and announces a track that has been withheld for long, and settles its oldest plots.
  void Review(Slot slot, double time_s);
  // Counts a track that is withheld, and settles its plots, since no more may come.
  void Close(Slot slot);
  // The same for every tentative track, at the end of a log.
  void CloseAll();

 private:
  void Settle(const Track& holder, std::uint32_t count, Fate fate, std::uint64_t track_id);

  Network& network_;
  TrackTable& tracks_;
  SceneContext& scene_;
};

}  // namespace radartrack
