#pragma once

#include "radartrack/core/tracking/internal/checkpoint/schema_sensors.h"
#include "radartrack/core/tracking/internal/time/timekeeper.h"

namespace radartrack {

template <>
struct Schema<ReorderQueue> {
  static void Fields(auto& field, auto& queue) {
    std::vector<KeptMeasurement> plots(queue.plots_.begin() + queue.first_, queue.plots_.end());
    field("plots", plots);
    if constexpr (kReading<decltype(field)>) {
      for (const KeptMeasurement& plot : plots) queue.Push(plot.View());
    }
  }
};

RADARTRACK_SCHEMA(Slicer, settled_s_);
RADARTRACK_SCHEMA(EventClock, time_s_, previous_s_, usual_step_s_);
RADARTRACK_SCHEMA(SuspectRun, plots, behind, own_from_s, others_from_s, lead_sum_s, leads);
RADARTRACK_SCHEMA(RepeatedFrame, time_s, first_m, returns, repeats, seen);
RADARTRACK_SCHEMA(SensorProgress, clock, promised_s, heard_at_s, excused_s, noted_s, review_s,
                  others_s, compared_s, lead_s, lead_spread_s, peak_lag_s, announced_lag_s, streak,
                  suspects, doubted_tick_s, frame);
RADARTRACK_SCHEMA(Watermarks, progress_, newest_s_, excused_until_s_);

template <>
struct Schema<Timekeeper> {
  static void Fields(auto& field, auto& keeper) {
    RADARTRACK_FIELDS(keeper, queue_, slicer_, watermarks_, first_plot_s_, idle_s_, firm_s_,
                      doubted_tick_s_, newcomer_since_s_);
    if constexpr (kReading<decltype(field)>) {
      // Format 1 has one run of suspects for all sensors.
      std::vector<KeptMeasurement> held;
      bool behind = false;
      field("held", held);
      field("behind", behind);
      for (const KeptMeasurement& plot : held) keeper.watermarks_.AddSuspect(plot, behind);
    }
  }
};

}  // namespace radartrack
