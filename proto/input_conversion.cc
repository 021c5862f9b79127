#include <algorithm>
#include <limits>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {

// Stands for a value that a message lacks.
constexpr double kMissingValue = std::numeric_limits<double>::quiet_NaN();

static void ToProto(const PolarPosition& position, v1::PolarPosition& message) {
  message.set_range_m(position.range_m);
  message.set_azimuth_deg(position.azimuth_deg);
  if (position.elevation_deg) message.set_elevation_deg(*position.elevation_deg);
  if (position.sigma_range_m) message.set_sigma_range_m(*position.sigma_range_m);
  if (position.sigma_azimuth_deg) message.set_sigma_azimuth_deg(*position.sigma_azimuth_deg);
}

static PolarPosition FromProto(const v1::PolarPosition& message) {
  return {
      .range_m = message.range_m(),
      .azimuth_deg = message.azimuth_deg(),
      .elevation_deg = ValueIf(message.has_elevation_deg(), message.elevation_deg()),
      .sigma_range_m = ValueIf(message.has_sigma_range_m(), message.sigma_range_m()),
      .sigma_azimuth_deg = ValueIf(message.has_sigma_azimuth_deg(), message.sigma_azimuth_deg()),
  };
}

static void ToProto(const CartesianPosition& position, v1::CartesianPosition& message) {
  message.set_x_m(position.x_m);
  message.set_y_m(position.y_m);
  if (position.z_m) message.set_z_m(*position.z_m);
  message.set_from_sensor(position.from_sensor);
  if (position.sigma_position_m) message.set_sigma_position_m(*position.sigma_position_m);
}

static CartesianPosition FromProto(const v1::CartesianPosition& message) {
  return {
      .x_m = message.x_m(),
      .y_m = message.y_m(),
      .z_m = ValueIf(message.has_z_m(), message.z_m()),
      .sigma_position_m = ValueIf(message.has_sigma_position_m(), message.sigma_position_m()),
      .from_sensor = message.from_sensor(),
  };
}

static void ToProto(const GeodeticPosition& position, v1::GeodeticPosition& message) {
  message.set_latitude_deg(position.latitude_deg);
  message.set_longitude_deg(position.longitude_deg);
  if (position.sigma_position_m) message.set_sigma_position_m(*position.sigma_position_m);
}

static GeodeticPosition FromProto(const v1::GeodeticPosition& message) {
  return {
      .latitude_deg = message.latitude_deg(),
      .longitude_deg = message.longitude_deg(),
      .sigma_position_m = ValueIf(message.has_sigma_position_m(), message.sigma_position_m()),
  };
}

static void ToProto(const TargetFlags& flags, v1::TargetFlags& message) {
  message.set_test(flags.test);
  message.set_simulated(flags.simulated);
  message.set_reflection(flags.reflection);
  message.set_spi(flags.spi);
}

static void ToProto(const Plot& plot, v1::Plot& message) {
  message.set_time_s(plot.time_s);
  if (!plot.sensor.empty()) message.set_sensor(ValidUtf8(plot.sensor));
  if (const auto* polar = std::get_if<PolarPosition>(&plot.position)) {
    ToProto(*polar, *message.mutable_polar());
  } else if (const auto* cartesian = std::get_if<CartesianPosition>(&plot.position)) {
    ToProto(*cartesian, *message.mutable_cartesian());
  } else {
    ToProto(std::get<GeodeticPosition>(plot.position), *message.mutable_geodetic());
  }
  if (plot.altitude_m) message.set_altitude_m(*plot.altitude_m);
  if (plot.range_rate_mps) message.set_range_rate_mps(*plot.range_rate_mps);
  if (plot.mode_a) message.set_mode_a(*plot.mode_a);
  if (plot.mode_s) message.set_mode_s(*plot.mode_s);
  if (!plot.callsign.empty()) message.set_callsign(ValidUtf8(plot.callsign));
  if (plot.number) message.set_number(*plot.number);
  if (plot.mmsi) message.set_mmsi(*plot.mmsi);
  if (plot.strength_db) message.set_strength_db(*plot.strength_db);
  message.set_source(static_cast<v1::PlotSource>(plot.source));
  if (plot.flags != TargetFlags()) ToProto(plot.flags, *message.mutable_flags());
  if (plot.reported_speed_mps) message.set_reported_speed_mps(*plot.reported_speed_mps);
  if (plot.reported_course_deg) message.set_reported_course_deg(*plot.reported_course_deg);
  if (!plot.name.empty()) message.set_name(ValidUtf8(plot.name));
  if (plot.non_icao_address) message.set_non_icao_address(*plot.non_icao_address);
}

static decltype(Plot::position) PositionOf(const v1::Plot& message) {
  if (message.has_polar()) return FromProto(message.polar());
  if (message.has_cartesian()) return FromProto(message.cartesian());
  if (message.has_geodetic()) return FromProto(message.geodetic());
  return PolarPosition{.range_m = kMissingValue};
}

Plot FromProto(const v1::Plot& message) {
  return {
      .time_s = message.time_s(),
      .sensor = message.sensor(),
      .position = PositionOf(message),
      .altitude_m = ValueIf(message.has_altitude_m(), message.altitude_m()),
      .range_rate_mps = ValueIf(message.has_range_rate_mps(), message.range_rate_mps()),
      .mode_a = ValueIf(message.has_mode_a(), ModeAFromProto(message.mode_a())),
      .mode_s = ValueIf(message.has_mode_s(), message.mode_s()),
      .callsign = message.callsign(),
      .number = ValueIf(message.has_number(), message.number()),
      .mmsi = ValueIf(message.has_mmsi(), message.mmsi()),
      .strength_db = ValueIf(message.has_strength_db(), message.strength_db()),
      .source = FromProto(message.source()),
      .flags = FromProto(message.flags()),
      .reported_speed_mps = ValueIf(message.has_reported_speed_mps(), message.reported_speed_mps()),
      .reported_course_deg =
          ValueIf(message.has_reported_course_deg(), message.reported_course_deg()),
      .name = message.name(),
      .non_icao_address = ValueIf(message.has_non_icao_address(), message.non_icao_address()),
  };
}

static void ToProto(const SensorPose& pose, v1::SensorPose& message) {
  message.set_time_s(pose.time_s);
  message.set_sensor(ValidUtf8(pose.sensor));
  if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) {
    ToProto(*site, *message.mutable_site());
  } else {
    ToProto(std::get<Vector3>(pose.position), *message.mutable_position_m());
  }
  ToProto(pose.velocity_mps, *message.mutable_velocity_mps());
  message.set_heading_deg(pose.heading_deg);
}

static SensorPose FromProto(const v1::SensorPose& message) {
  SensorPose pose{
      .time_s = message.time_s(),
      .sensor = message.sensor(),
      .position = Vector3{.x = kMissingValue},
      .velocity_mps = FromProto(message.velocity_mps()),
      .heading_deg = message.heading_deg(),
  };
  if (message.has_position_m()) pose.position = FromProto(message.position_m());
  if (message.has_site()) pose.position = FromProto(message.site());
  return pose;
}

static void ToProto(const SensorReport& report, v1::SensorReport& message) {
  message.set_time_s(report.time_s);
  message.set_sensor(ValidUtf8(report.sensor));
  if (report.antenna_azimuth_deg) message.set_antenna_azimuth_deg(*report.antenna_azimuth_deg);
  if (report.scan_period_s) message.set_scan_period_s(*report.scan_period_s);
  if (report.site) ToProto(*report.site, *message.mutable_site());
}

static SensorReport FromProto(const v1::SensorReport& message) {
  return {
      .time_s = message.time_s(),
      .sensor = message.sensor(),
      .antenna_azimuth_deg =
          ValueIf(message.has_antenna_azimuth_deg(), message.antenna_azimuth_deg()),
      .scan_period_s = ValueIf(message.has_scan_period_s(), message.scan_period_s()),
      .site = ValueIf(message.has_site(), FromProto(message.site())),
  };
}

static void ToProto(const ClockTick& tick, v1::ClockTick& message) {
  message.set_time_s(tick.time_s);
  message.set_sensor(ValidUtf8(tick.sensor));
  message.set_kind(static_cast<v1::ClockTickKind>(tick.kind));
}

// A kind that this release does not know must not pass for a promise.
static ClockTick FromProto(const v1::ClockTick& message) {
  if (!v1::ClockTickKind_IsValid(message.kind())) return {.time_s = kMissingValue};
  return {message.time_s(), message.sensor(), static_cast<ClockTick::Kind>(message.kind())};
}

static Input FromProto(const v1::Event& event) {
  if (event.has_sensor_pose()) return FromProto(event.sensor_pose());
  if (event.has_sensor_report()) return FromProto(event.sensor_report());
  if (event.has_end_of_log()) return EndOfLog{};
  if (event.has_clock_tick()) return FromProto(event.clock_tick());
  return ClockTick{.time_s = kMissingValue};
}

static int PlotsBefore(const v1::Event& event, int plots) {
  if (event.has_plots_before()) return std::min<std::int64_t>(event.plots_before(), plots);
  return event.has_clock_tick() || event.has_end_of_log() ? plots : 0;
}

void AppendToProto(const Plot& plot, v1::PlotBatch& batch) { ToProto(plot, *batch.add_plots()); }

void AppendToProto(const Input& input, v1::PlotBatch& batch) {
  if (const auto* plot = std::get_if<Plot>(&input)) return AppendToProto(*plot, batch);
  v1::Event& event = *batch.add_events();
  event.set_plots_before(batch.plots_size());
  if (const auto* pose = std::get_if<SensorPose>(&input)) {
    ToProto(*pose, *event.mutable_sensor_pose());
  } else if (const auto* report = std::get_if<SensorReport>(&input)) {
    ToProto(*report, *event.mutable_sensor_report());
  } else if (const auto* tick = std::get_if<ClockTick>(&input)) {
    ToProto(*tick, *event.mutable_clock_tick());
  } else {
    event.mutable_end_of_log();
  }
}

void ToProto(std::span<const Input> inputs, v1::PlotBatch& batch) {
  batch.Clear();
  for (const Input& input : inputs) AppendToProto(input, batch);
}

std::vector<Input> AmongEvents(const v1::PlotBatch& batch, int plots,
                               const std::function<void(int index, Plot& plot)>& fill) {
  std::vector<Input> inputs;
  inputs.reserve(plots + batch.events_size());
  int next_plot = 0;
  const auto take_plots = [&](int end) {
    for (; next_plot < end; ++next_plot) {
      fill(next_plot, std::get<Plot>(inputs.emplace_back(std::in_place_type<Plot>)));
    }
  };
  for (const v1::Event& event : batch.events()) {
    take_plots(PlotsBefore(event, plots));
    inputs.push_back(FromProto(event));
  }
  take_plots(plots);
  return inputs;
}

std::vector<Input> FromProto(const v1::PlotBatch& batch) {
  return AmongEvents(batch, batch.plots_size(),
                     [&](int index, Plot& plot) { plot = FromProto(batch.plots(index)); });
}

void ToProto(const Rejection& rejection, v1::Rejection& message) {
  message.set_cause(EnumToProto<v1::RejectionCause>(rejection.cause));
  message.set_message(ValidUtf8(rejection.message));
}

Rejection FromProto(const v1::Rejection& message) {
  const auto cause = EnumFromProto<Rejection::Cause>(message.cause(), v1::RejectionCause_MAX);
  return {cause.value_or(Rejection::Cause::kInvalidValue), message.message()};
}

v1::NoticeKind ToProto(Notice::Kind kind) { return EnumToProto<v1::NoticeKind>(kind); }

std::optional<Notice::Kind> FromProto(v1::NoticeKind kind) {
  return EnumFromProto<Notice::Kind>(kind, v1::NoticeKind_MAX);
}

}  // namespace radartrack
