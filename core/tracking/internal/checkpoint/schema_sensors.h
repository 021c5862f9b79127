#pragma once

#include "radartrack/core/tracking/internal/checkpoint/schema_inputs.h"
#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/sensors/sensor_survey.h"

namespace radartrack {

template <>
struct Schema<Sector> {
  static void Fields(auto& field, auto& sector) {
    field("from_deg", sector.from_deg);
    field("to_deg", sector.to_deg);
  }
};

template <>
struct Schema<SensorConfig> {
  static void Fields(auto& field, auto& config) {
    field("id", config.id);
    field("position_m", config.position_m);
    field("site", config.site);
    field("heading_deg", config.heading_deg);
    field("rotating", config.rotating);
    field("scan_period_s", config.scan_period_s);
    field("delay_s", config.delay_s);
    field("sigma_range_m", config.sigma_range_m);
    field("sigma_azimuth_deg", config.sigma_azimuth_deg);
    field("sigma_elevation_deg", config.sigma_elevation_deg);
    field("sigma_altitude_m", config.sigma_altitude_m);
    field("sigma_position_m", config.sigma_position_m);
    field("sigma_range_rate_mps", config.sigma_range_rate_mps);
    field("detection_probability", config.detection_probability);
    field("min_range_m", config.min_range_m);
    field("max_range_m", config.max_range_m);
    field("sector", config.sector);
    field("range_bias_m", config.range_bias_m);
    field("azimuth_bias_deg", config.azimuth_bias_deg);
    field("time_bias_s", config.time_bias_s);
    field("grouping", config.grouping);
    field("min_strength_db", config.min_strength_db);
    field("range_rate_reversed", config.range_rate_reversed);
    field("range_rate_fold_mps", config.range_rate_fold_mps);
  }
};

template <>
struct Schema<ScanSample> {
  static void Fields(auto& field, auto& sample) {
    field("time_s", sample.time_s);
    field("azimuth_deg", sample.azimuth_deg);
    field("range_m", sample.range_m);
    field("is_marker", sample.is_marker);
    field("range_rate_mps", sample.range_rate_mps);
    field("address", sample.address);
  }
};

template <>
struct Schema<TargetClues> {
  static void Fields(auto& field, auto& clues) {
    field("near_range_m", clues.near_range_m);
    field("radial_speed_mps", clues.radial_speed_mps);
    field("slow_speed_mps", clues.slow_speed_mps);
    field("slowest_speed_mps", clues.slowest_speed_mps);
  }
};

template <>
struct Schema<LearnedSettings> {
  static void Fields(auto& field, auto& learned) {
    field("sigma_range_m", learned.sigma_range_m);
    field("sigma_azimuth_deg", learned.sigma_azimuth_deg);
    field("sigma_position_m", learned.sigma_position_m);
    field("detection_probability", learned.detection_probability);
    field("grouping", learned.grouping);
  }
};

template <>
struct Schema<SensorSurvey> {
  static void Fields(auto& field, auto& survey) {
    field("config", survey.config_);
    field("samples", survey.samples_);
    field("plots", survey.plots_);
    field("reach_m", survey.reach_m_);
    field("self_placed", survey.self_placed_);
    field("airborne", survey.airborne_);
    field("landmark", survey.landmark_);
    field("stated_period_s", survey.stated_period_s_);
    field("tried_samples", survey.tried_samples_);
    field("tried_span_s", survey.tried_span_s_);
    field("scanless_plots", survey.scanless_plots_);
    field("afloat", survey.afloat_);
    field("broadcast", survey.broadcast_);
    field("clues", survey.clues_);
    field("frame_gap_s", survey.frame_gap_s_);
    field("check_s", survey.check_s_);
    field("checks", survey.checks_);
    field("dissent_s", survey.dissent_s_);
  }
};

template <>
struct Schema<DensityMap> {
  static void Fields(auto& field, auto& map) {
    field("total", map.total_);
    field("counts", map.counts_);
  }
};

template <>
struct Schema<ClutterMap> {
  static void Fields(auto& field, auto& map) {
    field("scans", map.scans_);
    field("clutter", map.clutter_);
    field("births", map.births_);
  }
};

template <>
struct Schema<SensorBias> {
  static void Fields(auto& field, auto& bias) {
    field("range_m", bias.range_m);
    field("azimuth_deg", bias.azimuth_deg);
    field("time_s", bias.time_s);
  }
};

template <>
struct Schema<SensorTiming> {
  static void Fields(auto& field, auto& timing) {
    field("lead_s", timing.lead_s);
    field("too_late", timing.too_late);
    field("set_aside", timing.set_aside);
    field("tick", timing.tick);
    field("plots_late", timing.plots_late);
    field("plots_dropped", timing.plots_dropped);
    field("clock_doubt_s", timing.clock_doubt_s);
  }
};

template <>
struct Schema<Sensor> {
  static void Fields(auto& field, auto& sensor) {
    field("config", sensor.config_);
    field("position_m", sensor.position_m_);
    field("velocity_mps", sensor.velocity_mps_);
    field("pose_time_s", sensor.pose_time_s_);
    field("heading_deg", sensor.heading_deg_);
    field("antenna", sensor.antenna_);
    field("placed", sensor.placed_);
    field("reach_m", sensor.reach_m_);
    field("clutter", sensor.clutter);
    field("last_heard_s", sensor.last_heard_s);

    field("silent", sensor.silent);
    field("relative", sensor.relative_);
    field("surveyed_reach_m", sensor.surveyed_reach_m_);
    field("bias", sensor.bias);
    field("timing", sensor.timing);
    field("removed", sensor.removed);
    field("learned", sensor.learned_);
    field("range_rates", sensor.range_rates);
    field("plots_suppressed", sensor.plots_suppressed);
  }
};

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
    field("time_s", plot.time_s);
    field("number", plot.number);
    field("position_m", plot.position_m);
    field("line_of_sight", plot.line_of_sight);
    field("along_variance_m2", plot.along_variance_m2);
    field("across_variance_m2", plot.across_variance_m2);
    field("azimuth_deg", plot.azimuth_deg);
    field("ground_range_m", plot.ground_range_m);
    field("height_m", plot.height_m);
    field("height_variance_m2", plot.height_variance_m2);
    field("slant_range_m", plot.slant_range_m);
    field("sensor_height_m", plot.sensor_height_m);
    field("range_rate_mps", plot.range_rate_mps);
    field("range_rate_variance", plot.range_rate_variance);
    field("codes", plot.codes);
    field("mmsi", plot.mmsi);
    field("flags", plot.flags);
    field("source", plot.source);
    field("has_altitude", plot.has_altitude);
    field("plot_count", plot.plot_count);
    field("noise_from", plot.noise_from);
    field("noise_is_guess", plot.noise_is_guess);
    std::uint32_t sensor = plot.sensor;  // It is stored wider than it is held.
    field("sensor", sensor);
    if constexpr (kReading<decltype(field)>) plot.sensor = sensor;
  }
};

template <>
struct Schema<KeptMeasurement> {
  static void Fields(auto& field, auto& kept) {
    field("plot", kept.plot_);
    field("callsign", kept.callsign_);
  }
};

}  // namespace radartrack
