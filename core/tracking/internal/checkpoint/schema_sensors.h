#pragma once

#include "radartrack/core/tracking/internal/checkpoint/schema_inputs.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/sensors/sensor_survey.h"
#include "radartrack/core/tracking/tables/settings_table.h"

namespace radartrack {

RADARTRACK_SCHEMA(Sector, from_deg, to_deg);

template <>
struct Schema<SensorConfig> {
  static void Fields(auto& field, auto& sensor) {
    ForEachSetting(sensor, [&](std::string_view key, auto& value, const auto&... /*rule*/) {
      field(MemberName(key), value);
    });
  }
};

RADARTRACK_SCHEMA(ScanSample, time_s, azimuth_deg, range_m, is_marker, range_rate_mps, address,
                  is_ship, rise_m);
RADARTRACK_SCHEMA(ClassWeights, values);
RADARTRACK_SCHEMA(Impression, period_s, from_sensor, middle_m, reach_m, aloft_share, aircraft_share,
                  ship_share, plots_a_scan, clustered_share, speed_mps, sigma_range_m,
                  sigma_azimuth_deg);
RADARTRACK_SCHEMA(WatchedTraffic, kind, known, by_sensor, by_tracks, tracks);
RADARTRACK_SCHEMA(SensorSurvey::PlotCount, from_s, span_s, plots, most, usual_per_s);
RADARTRACK_SCHEMA(LearnedSettings, sigma_range_m, sigma_azimuth_deg, sigma_position_m,
                  detection_probability, grouping);
RADARTRACK_SCHEMA(SensorSurvey, config_, rotating_is_open_, period_is_open_, samples_, plots_,
                  self_placed_, from_sensor_, landmark_, stated_period_s_, tried_samples_,
                  tried_span_s_, scanless_plots_, broadcast_, impression_, frame_gap_s_, check_s_,
                  checks_, looks_, changed_, count_, dissent_s_, landmark_votes_, named_points_);
RADARTRACK_SCHEMA(DensityMap, total_, counts_);
RADARTRACK_SCHEMA(FixedEchoes::Spot, key, plots);

template <>
struct Schema<FixedEchoes> {
  static void Fields(auto& field, auto& echoes) {
    RADARTRACK_FIELDS(echoes, spots_);
    if constexpr (kReading<decltype(field)>) echoes.Scale(1);  // It finds the busiest spot.
  }
};

RADARTRACK_SCHEMA(Sensor::Streak, first_s, latest_s, latest_m, announced);
RADARTRACK_SCHEMA(ClutterMap, scans_, clutter_, births_, fixed_echoes_, recent_scans_, recent_);
RADARTRACK_SCHEMA(SensorBias, range_m, azimuth_deg, time_s);
RADARTRACK_SCHEMA(SensorTiming, lead_s, too_late, set_aside, tick, plots_late, plots_dropped,
                  clock_doubt_s);
RADARTRACK_SCHEMA(PoseRecord, good, good_from_s, usual_off_m, wild, turned_s, refresh_s,
                  turn_deg_per_s);
RADARTRACK_SCHEMA(ReportingHabits, timing_variance_s2, false_velocities);
RADARTRACK_SCHEMA(Sensor, config_, position_m_, velocity_mps_, pose_time_s_, heading_deg_, antenna_,
                  placed_, reach_m_, clutter, last_heard_s, silent, relative_, traffic,
                  echo_free_log_odds, said_silent, pause_s, longest_pause_s, bias, timing, removed,
                  learned_, range_rates, plots_suppressed, set_aside, polar_, reporting,
                  own_velocity_mps, scenery_share, poses_);

template <>
struct Schema<Codes> {
  static void Fields(auto& field, auto& codes) {
    field("mode_a", codes.mode_a);
    field("mode_s", codes.address);
  }
};

template <>
struct Schema<Measurement> {
  static void Fields(auto& field, auto& plot) {
    RADARTRACK_FIELDS(plot, time_s, number, position_m, line_of_sight, along_variance_m2,
                      across_variance_m2, azimuth_deg, ground_range_m, height_m, height_variance_m2,
                      slant_range_m, sensor_height_m, range_rate_mps, range_rate_variance, codes,
                      mmsi, flags, source, has_altitude, plot_count, noise_from, noise_is_guess,
                      outlier_variance);
    std::uint32_t sensor = plot.sensor;  // It is stored wider than it is held.
    field("sensor", sensor);
    if constexpr (kReading<decltype(field)>) plot.sensor = sensor;
  }
};

RADARTRACK_SCHEMA(KeptMeasurement, plot_, particulars_.callsign, particulars_.name,
                  particulars_.velocity_mps);

}  // namespace radartrack
