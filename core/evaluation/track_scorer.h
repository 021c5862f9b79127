#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "radartrack/core/association/assignment.h"
#include "radartrack/core/evaluation/truth.h"
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// How near a picture stayed to the truth, over the ground. A scan is one time in the truth.
struct TrackScore {
  // The root mean square over scans of GOSPA with p = 2 and alpha = 2 (Rahmathullah,
  // Garcia-Fernandez and Svensson, 2017). Its square is the sum of the squares of its three parts.
  double gospa_m = 0;
  double gospa_localisation_m = 0;
  double gospa_missed_m = 0;
  double gospa_false_m = 0;

  double position_rmse_m = 0;  // Of tracks within the cut-off of their targets.
  double velocity_rmse_mps = 0;
  double targets_per_scan = 0;
  double missed_per_scan = 0;
  double false_per_scan = 0;
  // How often a target changed track. As in CLEAR MOT, a pair lasts while within the cut-off.
  std::uint64_t switches = 0;

  std::uint64_t targets = 0;
  std::uint64_t targets_tracked = 0;
  // The mean over tracked targets, from a target's first scan to its first with a track.
  std::optional<double> time_to_confirm_s;
  // How often the target was within its track's 95% ellipse, at the time of the track's update.
  std::optional<double> inside_ellipse_share;
  // How often a track changed target, with pairs that last as they do for `switches`.
  std::uint64_t joins = 0;

  // Targets that had no track on most of their scans.
  std::uint64_t targets_hidden = 0;
  // The worst-tracked target, and the share of its scans on which it had no track. Targets are
  // ranked by that share times the number of those scans, so that a fleeting one does not lead.
  std::optional<std::uint64_t> worst_target;
  double worst_missed_share = 0;
};

// Holds the picture that a subscriber would, and compares it with the truth scan by scan.
//
// At each scan a track is its newest update up to then, moved on by its velocity, and counts if it
// is confirmed or coasting. Memory grows only with the number of targets, tracks and unscored
// updates.
class TrackScorer {
 public:
  // A track further than `cutoff_m` from a target cannot be that target's.
  explicit TrackScorer(double cutoff_m) : cutoff_m_(cutoff_m) {}

  // Updates may come in any order.
  void Add(const TrackUpdate& update);
  // Scores whole scans, sorted by time and later than those before. Every update up to their times
  // must have been added.
  void Compare(std::span<const TruthState> truth);

  TrackScore Score() const;

 private:
  struct Track {
    std::uint64_t id = 0;
    bool shown = false;
    double time_s = 0;
    Vector2 position_m;
    Vector2 velocity_mps;
    Covariance2 covariance_m2;
  };

  struct Shown {
    Vector2 position_m;  // At the scan's time.
    const Track* track = nullptr;
  };

  struct History {
    double first_s = 0;
    TruthState previous;
    std::optional<std::uint64_t> track;
    double scans = 0;
    double tracked_scans = 0;
  };

  void CompareScan(std::span<const TruthState> scan);
  // Sorted from west to east.
  std::vector<Shown> PictureAt(double time_s);
  // Rows are targets and columns are tracks. A gain is what the pair takes off GOSPA's square.
  std::vector<Candidate> PairsWithinCutoff(std::span<const TruthState> scan,
                                           std::span<const Shown> picture) const;
  void AddErrors(const TruthState& target, const Shown& shown);
  void CountSwitchesAndJoins(std::span<const TruthState> scan, std::span<const Shown> picture,
                             std::vector<Candidate> pairs);

  double cutoff_m_;
  AssignmentSolver solver_;
  std::multimap<double, Track> waiting_;
  std::map<std::uint64_t, Track> tracks_;
  std::map<std::uint64_t, History> histories_;
  std::map<std::uint64_t, std::uint64_t> latest_targets_;  // By track.

  double scans_ = 0;
  double target_scans_ = 0;
  double track_scans_ = 0;
  double pairs_ = 0;
  double position_errors_m2_ = 0;
  double velocity_errors_m2ps2_ = 0;
  double ellipses_ = 0;
  double ellipses_holding_target_ = 0;
  double confirmation_delays_s_ = 0;
  std::uint64_t targets_tracked_ = 0;
  std::uint64_t switches_ = 0;
  std::uint64_t joins_ = 0;
};

}  // namespace radartrack
