#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "radartrack/core/tracking/internal/events/lookout.h"
#include "radartrack/core/tracking/internal/settings/settings.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {

// A plot whose fate rests on a tentative track.
struct WaitingPlot {
  std::uint64_t number = 0;
  double time_s = 0;
  std::string sensor;
  Vector2 position_m;
};

// What the networks of one scene share.
struct SceneContext {
  void Notify(Notice::Kind kind, std::string message) const {
    if (output.on_notice) output.on_notice({kind, std::move(message)});
  }

  // Moves a plot from the count of the accepted to that of its rejection.
  void Reject(const WaitingPlot& plot, const Rejection& rejection) {
    const Fate fate = rejection.cause == Rejection::Cause::kLate ? Fate::kLate : Fate::kRejected;
    --counters.plots_accepted;
    ++(fate == Fate::kLate ? counters.plots_late : counters.plots_rejected);
    ++counters.plots_by_fate[fate];
    if (output.on_fate)
      output.on_fate({plot.number, plot.time_s, plot.sensor, fate, {}, rejection.message});
  }

  // The same for a plot whose caller has been told that it was accepted.
  void Drop(const WaitingPlot& plot, const Rejection& rejection) {
    Reject(plot, rejection);
    Notify(Notice::Kind::kPlotDropped,
           "plot " + std::to_string(plot.number) + " was dropped: " + rejection.message);
  }

  // Takes up to `count` of a track's plots out of `waiting_plots`, the oldest first.
  std::vector<WaitingPlot> TakeWaiting(std::uint64_t track_id, std::size_t count) {
    const auto entry = waiting_plots.find(track_id);
    if (entry == waiting_plots.end()) return {};
    std::vector<WaitingPlot> taken = std::move(entry->second);
    if (count >= taken.size()) {
      waiting_plots.erase(entry);
    } else {
      entry->second.assign(taken.begin() + count, taken.end());
      taken.resize(count);
    }
    return taken;
  }

  std::uint64_t track_count() const {
    return counters.tracks_tentative + counters.tracks_confirmed + counters.tracks_coasting +
           counters.tracks_lost;
  }
  bool full() const { return track_count() >= settings.options.max_tracks; }

  SceneConfig config;
  TrackerOutput output;
  Settings settings;
  SceneCounters counters;
  std::vector<std::string> reclassed;  // The sensors that have been found to watch another class.
  std::uint64_t next_track_id = 1;
  double innovations = 0;  // How many are in the counters' mean.
  // By the id of their track. They are listed only for an output that asks for fates.
  std::map<std::uint64_t, std::vector<WaitingPlot>> waiting_plots;
  std::uint64_t plots_with_tentative_tracks = 0;  // The sum of every Candidacy::plots.
  Lookout lookout;
  TrackUpdate update;  // Reused for every report.
};

}  // namespace radartrack
