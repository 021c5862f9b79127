#pragma once

#include <optional>
#include <vector>

#include "radartrack/core/tracking/internal/association/match.h"
#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include "radartrack/core/tracking/internal/evidence/log_odds.h"
#include "radartrack/core/tracking/internal/grouping/grouper.h"
#include "radartrack/core/tracking/internal/tracks/neighbourhood.h"

namespace radartrack {

// An explanation of a track's plots other than a target of its own.
struct Rival {
  Fate fate = Fate::kTracked;
  double log_odds = kImpossible;
  Slot parent = kNoSlot;  // The track whose target would have caused them.
  // Set if the parent has lost its target, and this track has found it again: the class of that.
  std::optional<Motion> continues;
};

// Gathers the rivals of a track, each from its own function of this stage. It changes no track.
class Rivals {
 public:
  Rivals(const Network& network, const Grouper& grouper, Calibrator& calibrator,
         Neighbourhood& neighbourhood, const Settings& settings)
      : network_(network),
        tracks_(network.tracks),
        grouper_(grouper),
        calibrator_(calibrator),
        neighbourhood_(neighbourhood),
        settings_(settings) {}

  // The likeliest rival of a tentative track that `plot` has just updated.
  Rival Likeliest(Slot slot, const Measurement& plot, const Match& match);
  // The same, of one that a report has updated. Its address shows that it is no clutter.
  Rival OfReports(Slot slot, const Measurement& report);
  // The likeliest that the track is a part of some other track's object.
  Rival AsPart(Slot slot, const Sensor& sensor);
  // The best evidence of one look that an indoor track is the mirror image of another.
  Rival AsMirrorImage(Slot slot, const Sensor& sensor);

 private:
  Rival AsFreshClutter(Slot slot, const Measurement& plot, const Match& match);
  Rival AsGhost(Slot slot, const Measurement& plot);
  Rival AsContinuation(Slot slot, const Measurement& plot, const Match& match);
  Rival AsDouble(Slot slot);

  std::span<const Slot> Around(Vector2 point_m, double radius_m) {
    return neighbourhood_.Around(point_m, radius_m, network_, settings_);
  }
  // The tracks with its address or its discrete code, itself included.
  std::span<const Slot> NamesakesOf(Slot slot);

  const Network& network_;
  const TrackTable& tracks_;
  const Grouper& grouper_;
  Calibrator& calibrator_;
  Neighbourhood& neighbourhood_;
  const Settings& settings_;
  std::vector<Slot> namesakes_;
};

}  // namespace radartrack
