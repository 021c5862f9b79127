#pragma once

#include <functional>
#include "radartrack/core/tracking/internal/association/match.h"
#include "radartrack/core/tracking/internal/evidence/parts.h"
#include "radartrack/core/tracking/internal/evidence/rivals.h"
#include "radartrack/core/tracking/internal/life_cycle/ledger.h"
#include "radartrack/core/tracking/internal/life_cycle/report.h"
#include "radartrack/core/tracking/internal/reports/report_check.h"
#include "radartrack/core/tracking/internal/settings/scene_context.h"
#include "radartrack/core/tracking/internal/tracks/network.h"

namespace radartrack {

// A track's class is weighed this often, and at each plot that surprises its filter.
inline constexpr std::uint32_t kHitsBetweenClassReviews = 16;

inline bool DueForClassReview(std::uint32_t hits) {
  return hits % kHitsBetweenClassReviews == 8 || hits <= 3;
}
inline bool DueForClassReview(const Track& track) {
  return DueForClassReview(track.hits) || track.kind_percent == 0 ||
         track.distance_squared > Square(kUnusualSigmas);
}

// Starts, confirms, loses, merges, splits and deletes a network's tracks, and reports each change.
// Nothing else changes a track.
class LifeCycle {
 public:
  LifeCycle(Network& network, SceneContext& scene)
      : network_(network),
        tracks_(network.tracks),
        scene_(scene),
        settings_(scene.settings),
        ledger_(network, scene) {}

  // Where two plots with a track's identity are likely the halves of one, this puts their mean in
  // the place of the first, and leaves the second with a `plot_count` of zero.
  void JoinSplitPlots(const Slice& slice);

  // In these two, `group` is the one behind `plot`, or null.
  //
  // Updates the matched track by `plot`. Returns the probability that the plot is a target's.
  // A merge may change the match's slot.
  double Hit(const Measurement& plot, const Group* group, Match& match,
             Correction<double>& correction, Rivals& rivals);
  // Starts a track from a plot that no track explains, with that `probability`, unless no track may
  // start there. It gives the plot its fate either way.
  [[gnu::noinline]] void Start(const Measurement& plot, const Group* group, Match& match,
                               double probability);

  // In reports.cc. Gives a report to the track that has its address, or else to the matched one, or
  // else starts a track from it. It gives the report its fate, and leaves in `match` the track
  // whose filter took it.
  [[gnu::noinline]] void TakeReport(Measurement& report, Match& match, Rivals& rivals);

  // Counts a miss for each look at the track that is over by `now_s`.
  void Miss(Slot slot, double now_s);

  // Joins the track to another if it is a part of that one's object, or splits it if it has two.
  void ReviewObject(Slot slot, Rivals& rivals, double now_s);
  // Deletes the junior of two tracks that calibration has shown to follow one target.
  void MergeDoubles(Slot a, Slot b, double time_s);

  // Takes back the misses since `time_s`, whose plots were only delayed.
  void ForgetMisses(Slot slot, double time_s);
  // Moves the track, since its plots will be placed elsewhere from now on.
  void Relocate(Slot slot, const std::function<Vector2(Vector2)>& moved, double now_s);
  // The same by the correction that is due for its latest sensor.
  void Recalibrate(Slot slot, double now_s);
  // Takes a track out of another network's table, as `sensor`'s.
  Slot Adopt(TrackTable& from, Slot there, std::uint32_t sensor);

  [[gnu::noinline]] void Delete(Slot slot, double time_s, DeletionReason reason,
                                std::optional<std::uint64_t> merged_into = {});

 private:
  // Sets when the plot's sensor can and must see the track next, and up to what speed its plot is
  // looked for whatever its class.
  void Expect(Slot slot, const Measurement& plot, double any_speed_mps = 0);
  void Schedule(Slot slot, double now_s);
  void SetStatus(Track& track, TrackStatus status);

  // In decision.cc. The status of a tentative track that has just taken the plot.
  [[gnu::noinline]] TrackStatus Decide(const Measurement& plot, Match& match, Rivals& rivals);
  // Gives the track the class that is likeliest after a plot that came `interval_s` after the last.
  [[gnu::noinline]] void Classify(Slot slot, Sensor& sensor, double interval_s);
  void LearnReflector(const Track& ghost, const Track& parent, const Measurement& plot);
  // Merges an established track with the plot's runner-up if they follow one target.
  [[gnu::noinline]] void WeighRunnerUp(const Measurement& plot, Match& match);

  // Sets the status of a track that a plot has just updated, and reports it.
  void Conclude(Slot slot, const Measurement& plot, TrackEvent event);

  // In reports.cc.
  // Merges the matched track with a namesake, if the latest few reports have all fitted both.
  void WeighTwin(Match& match, Slot twin, double time_s);
  void StartFromReport(const Measurement& report, Match& match, Slot namesake);
  void UpdateByReport(Slot slot, const ReportCheck& check, const Measurement& raw);
  void UseVelocity(Track& track, const Measurement& plot, Sensor& sensor);
  // The status of a tentative track that has just taken the report. It may hand the track over.
  TrackStatus DecideOnReports(Match& match, const Measurement& report, Rivals& rivals);

  // In rest.cc. Notes whether the track's target moves, by a plot that has just updated it.
  [[gnu::noinline]] void NoteMotion(Track& track, const Measurement& plot, const Group* group,
                                    bool after_misses);
  // A newcomer beside a target at rest may be that target, so only faint plots can keep both.
  [[gnu::noinline]] void DoubtRestingNeighbours(const Track& newcomer, const Sensor& sensor);
  // Holds a track whose plots have ended where it is, if its target may be at rest there. Returns
  // whether it did.
  [[gnu::noinline]] bool HoldAtRest(Slot slot, double now_s, bool would_be_lost);
  // Takes a held track back to `time_s`, so that plots from then on can still reach it.
  void RewindRest(Slot slot, double time_s);

  // In split_plots.cc. Returns whether the two were joined.
  bool JoinIfHalves(Measurement& first, Measurement& second);

  // In merges.cc. Deletes a track that was taken `as` some artefact of the one that is kept.
  void Absorb(Slot kept, Slot gone, Fate as, double time_s);
  // The old id goes on, with the young track's filter. Returns its slot.
  Slot HandOver(Slot young, Slot old, double time_s);
  void Join(Slot whole, Slot part, double now_s);
  void Split(Slot slot, const Cut& cut, double now_s);
  void Shift(Slot slot, Vector2 by_m, double now_s);

  Network& network_;
  TrackTable& tracks_;
  SceneContext& scene_;
  const Settings& settings_;
  Ledger ledger_;
  std::vector<Slot> namesakes_;  // Scratch.
};

}  // namespace radartrack
