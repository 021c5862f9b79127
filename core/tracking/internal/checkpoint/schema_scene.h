// The schema of checkpoint format 2 starts here, at SceneTracker.
//
// The fields' names are the format, so a member that is renamed is given its old name in quotes.
// Fields may be added anywhere, and dropped: a missing one takes its default, and an unknown one is
// passed over. A name never changes its type or its meaning.

#pragma once

#include <numeric>
#include "radartrack/core/tracking/internal/checkpoint/schema_learning.h"
#include "radartrack/core/tracking/internal/checkpoint/schema_time.h"
#include "radartrack/core/tracking/internal/checkpoint/schema_tracks.h"
#include "radartrack/core/tracking/internal/loop/scene_tracker.h"

namespace radartrack {

template <>
struct Schema<SceneCounters> {
  static void Fields(auto& field, auto& counters) {
    RADARTRACK_FIELDS(counters, plots_accepted, plots_rejected, plots_late, tracks_tentative,
                      tracks_confirmed, tracks_coasting, tracks_lost, tracks_total, clock_jumps,
                      plots_degraded, mean_normalised_innovation_squared);
    field("plots_by_fate", counters.plots_by_fate.counts);
    field("tracks_withheld", counters.tracks_withheld.counts);
    field("tracks_merged", counters.tracks_merged.counts);
  }
};

RADARTRACK_SCHEMA(WaitingPlot, number, time_s, sensor, position_m);

template <typename Id>
struct Schema<std::pair<Id, std::vector<WaitingPlot>>> {
  static void Fields(auto& field, auto& entry) {
    field("track_id", entry.first);
    field("plots", entry.second);
  }
};

template <>
struct Schema<TrackingLoop> {
  static void Fields(auto& field, auto& loop) {
    RADARTRACK_FIELDS(loop, network_.frame, network_.map, network_.sensors, network_.tracks,
                      calibrator_, grouper_, noise_learner_, range_rate_check_,
                      network_.published_s, network_.published_ids);
    field("ghost_check", loop.network_.reflectors);
  }
};

RADARTRACK_SCHEMA(Contact, shape, entered_s, stayed, net_crossings, from_neither_side);
RADARTRACK_SCHEMA(WatchedTrack, id, frame, on_picture, has_height, approaches, time_s, position_m,
                  contacts, velocity_mps, pp, vv, pv);
RADARTRACK_SCHEMA(ZoneStatus, name, occupancy, entries);
RADARTRACK_SCHEMA(LineStatus, name, left_to_right, right_to_left);
RADARTRACK_SCHEMA(Lookout::Frame, name, tracks, updates, searched_s);
RADARTRACK_SCHEMA(Lookout::Approach, first_id, second_id, raised_s);

template <>
struct Schema<Lookout> {
  static void Fields(auto& field, auto& lookout) {
    field("tracks", lookout.tracks_.all);
    RADARTRACK_FIELDS(lookout, sequence_, frames_, zones_, lines_, approaches_, warned_of_degrees_,
                      warned_of_crowd_);
    if constexpr (kReading<decltype(field)>) lookout.tracks_.Index();
  }
};

RADARTRACK_SCHEMA(SensorIndex, network, sensor);

template <>
struct Schema<Networks::Member> {
  static void Fields(auto& field, auto& member) {
    RADARTRACK_FIELDS(member, loop, offset_s);
    field("time", member.keeper);
  }
};

RADARTRACK_SCHEMA(Networks, members_, latest_, warned_, elapsed_s_, swept_s_, ticks_, promised_s_,
                  ticks_by_producer_, heard_since_tick_, log_ended_);
RADARTRACK_SCHEMA(KnownSensor, survey, index, plots, pose, first_plot_s, announced, ticked);

template <>
struct Schema<SceneTracker> {
  // Release 0.2.0 and those before it kept one class for the whole scene.
  static void SeedClasses(auto& field, SceneTracker& tracker) {
    std::optional<Motion> motion;
    bool with_aircraft = false;
    field("motion", motion);
    field("with_aircraft", with_aircraft);
    for (KnownSensor& known : tracker.sensors_.all()) {
      if (!known.survey.Impressed()) known.survey.LookAgain();
      if (!motion || !known.index) continue;
      Sensor& sensor = tracker.networks_.SensorAt(*known.index);
      const bool far = sensor.reach_m() > SensorModel::Of(Motion::kAir).reach_m / 4;
      sensor.traffic = {.kind = with_aircraft && far ? Motion::kAir : *motion, .known = true};
      sensor.traffic.by_sensor[sensor.kind()] = 5;
      TrackTable& tracks = tracker.networks_.NetworkOf(*known.index).tracks;
      for (Slot slot = 0; slot < tracks.slots(); ++slot) {
        if (tracks[slot].latest_sensor == known.index->sensor) tracks[slot].kind = sensor.kind();
        // Tracks that such a release kept apart have a long record of being objects of their own.
        if (Echo* echo = tracks[slot].echo())
          echo->part_log_odds = -std::min<float>(tracks[slot].hits, 30);
        tracks.candidacy(slot).weighed_hit = tracks[slot].hits;
      }
    }
  }

  static void Fields(auto& field, auto& tracker) {
    RADARTRACK_FIELDS(tracker, scene_.counters, scene_.next_track_id, scene_.innovations,
                      plots_given_, sensors_.sensors_, held_, held_until_s_, held_until_elapsed_s_,
                      networks_, scene_.waiting_plots, scene_.lookout);
    if constexpr (kReading<decltype(field)>) {
      tracker.sensors_.Index();
      SeedClasses(field, tracker);
      tracker.Refit();
      tracker.scene_.plots_with_tentative_tracks = tracker.networks_.CountWithTentativeTracks();
      // What the counts leave over was received before fates were kept.
      FateCounts& fates = tracker.scene_.counters.plots_by_fate;
      fates[Fate::kUnrecorded] +=
          tracker.plots_given_ -
          std::accumulate(fates.counts.begin(), fates.counts.end(),
                          tracker.CountQueued() + tracker.scene_.plots_with_tentative_tracks);
    }
  }
};

}  // namespace radartrack
