#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/internal/events/closest_approach.h"
#include "radartrack/core/tracking/internal/events/shapes.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {

// Makes a scene's events of the updates of its confirmed tracks. It changes no track.
//
// Only an update with a plot can take a track into or out of a zone, or over a line. A track that
// goes off the picture leaves its zones and its approaches, but a line that it crosses while it is
// lost is counted when it returns.
class Lookout {
 public:
  // What surrounds an update. `map` is null in a frame that is not placed on the Earth.
  struct Context {
    const SceneConfig& config;
    const TrackerOutput& output;
    const LocalFrame* map;
  };

  // The tracks of one frame share their coordinates and their clock.
  struct Frame {
    std::string name;
    std::uint32_t tracks = 0;
    // Since pairs of its tracks were last searched.
    std::uint32_t updates = 0;
    double searched_s = 0;
  };
  struct Approach {
    std::uint64_t first_id = 0;
    std::uint64_t second_id = 0;
    double raised_s = 0;
  };

  static bool IsNeededBy(const SceneConfig& config) {
    return !config.zones.empty() || !config.lines.empty() || config.approach;
  }

  void Watch(const TrackUpdate& update, const Context& context);
  // Starts to bring into the cache what watching this track will read.
  void Fetch(std::uint64_t track_id) const { tracks_.Fetch(track_id); }

  // Goes on under the zones and lines of `after`. Those that are new or changed know of no track
  // until Adopt has been called with the present state of each. Neither raises an event for them.
  void Reshape(const SceneConfig& before, const SceneConfig& after, const TrackerOutput& output);
  void Adopt(const TrackUpdate& update, const Context& context);

  void Describe(SceneStatus& status) const;

 private:
  friend struct Schema<Lookout>;

  WatchedTrack& Start(const TrackUpdate& update);
  void MoveToFrameOf(const TrackUpdate& update, WatchedTrack& track);
  static void Follow(const TrackUpdate& update, WatchedTrack& track);
  void Withdraw(const TrackUpdate& update, WatchedTrack& track, const Context& context);
  void Raise(SceneEvent event, const Context& context);

  // These are in lookout_shapes.cc.
  const ShapeIndex& ShapesIn(const Context& context);
  void FindShapes(const TrackUpdate& update, const WatchedTrack& track, bool is_new,
                  const Context& context);
  void PassShapes(const TrackUpdate& update, WatchedTrack& track, bool is_new,
                  const Context& context);
  // Each returns whether the contact goes on. `had` says whether there was one already.
  bool PassZone(const TrackUpdate& update, Contact& contact, bool had,
                const std::optional<EventReason>& reason, const Context& context);
  bool PassLine(const TrackUpdate& update, const WatchedTrack& track, Contact& contact,
                const Context& context);
  void NoteDwells(const TrackUpdate& update, WatchedTrack& track, const Context& context);
  void LeaveZones(const SceneEvent& ending, WatchedTrack& track, const Context& context);

  // These are in lookout_approaches.cc.
  void SearchIfDue(const WatchedTrack& track, double now_s, const Context& context);
  void ClearApproaches(const std::function<bool(const Approach&, SceneEvent&)>& is_over,
                       const Context& context);

  std::uint64_t sequence_ = 0;
  WatchedTracks tracks_;
  std::vector<Frame> frames_;
  std::vector<ZoneStatus> zones_;
  std::vector<LineStatus> lines_;
  std::vector<Approach> approaches_;  // In order of their ids.
  bool warned_of_degrees_ = false;
  bool warned_of_crowd_ = false;

  // The rest is not stored.
  std::array<std::optional<ShapeIndex>, 2> shapes_;  // For frames off the Earth, and on it.
  std::vector<bool> reshaped_;                       // By the number of the shape.
  std::vector<std::uint32_t> nearby_;
  std::vector<const WatchedTrack*> searched_;
  NearPairs near_pairs_;
};

}  // namespace radartrack
