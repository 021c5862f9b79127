#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/core/evaluation/track_scorer.h"
#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::test {

// A PlotFate with its own copies of the texts.
struct Assignment {
  std::uint64_t plot = 0;
  Fate fate = Fate::kTracked;
  std::optional<std::uint64_t> track_id;
  std::string reason;

  bool operator==(const Assignment&) const = default;
};

// A tracker, with all that it has said.
class TrackerRun {
 public:
  explicit TrackerRun(const SceneConfig& config, bool tentative = false)
      : tracker(config, Output(tentative)) {}
  TrackerRun(const TrackerRun&) = delete;
  TrackerRun& operator=(const TrackerRun&) = delete;

  TrackerOutput Output(bool tentative);
  // Gives the plots, and ends the log.
  TrackerRun& Play(std::span<const Plot> plots);

  std::set<std::uint64_t> ConfirmedIds() const;
  // Each change of status of one track.
  std::vector<TrackStatus> Statuses(std::uint64_t id) const;
  const TrackUpdate& Last(std::uint64_t id) const;
  int Count(Notice::Kind kind) const;
  // The notices of one kind, or all but those of dropped plots, a line each.
  std::string Said(std::optional<Notice::Kind> kind = {}) const;
  SceneCounters counters() const { return tracker.Status().counters; }

  std::vector<TrackUpdate> updates;
  std::vector<Notice> notices;
  std::vector<Assignment> assignments;
  Tracker tracker;
};

// Aircraft, seen each second by a staring radar "main" at the origin with 20 m of noise.
SceneConfig StaringScene();

// An exact polar plot of a point, from a radar at `from_m`.
Plot PlotOf(double time_s, Vector2 position_m, std::string sensor = "main", Vector2 from_m = {});

// Flies east at 200 m/s, 20 km north of the origin.
inline Vector2 Airliner(double time_s) { return {-10e3 + 200 * time_s, 20e3}; }
// Its plots at each whole second from `from_s` up to but not including `to_s`.
std::vector<Plot> AirlinerPlots(int from_s, int to_s);

// One radar's scene of targets that keep to their plans, for 150 scans.
Scenario PlannedScene(Motion motion, const SimulatedSensor& radar, double cutoff_m,
                      std::vector<PlannedTarget> targets);

SceneStatus StatusAfter(const Scenario& scenario, const SceneConfig& config);
TrackScore ScoreOn(const Scenario& scenario, const SceneConfig& config);
// Its GOSPA over that of the same targets without the sensors' faults.
double GospaOverIdeal(const Scenario& scenario);
Scenario Shortened(std::string_view name, double duration_s);

}  // namespace radartrack::test
