#pragma once

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/geometry/matrix2.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/internal/checkpoint/fields.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

RADARTRACK_SCHEMA(Vector2, x, y);
RADARTRACK_SCHEMA(Vector3, x, y, z);
RADARTRACK_SCHEMA(Matrix2, left, right);
RADARTRACK_SCHEMA(Covariance2, xx, xy, yy);
RADARTRACK_SCHEMA(GeodeticPoint, latitude_deg, longitude_deg, height_m);

template <>
struct Schema<LocalFrame> {
  static void Fields(auto& field, auto& frame) {
    GeodeticPoint origin = frame.origin();
    field("origin", origin);
    if constexpr (kReading<decltype(field)>) frame = LocalFrame(origin);
  }
};

template <typename Part>
  requires std::same_as<Part, Plot> || std::same_as<Part, PolarPosition> ||
           std::same_as<Part, CartesianPosition> || std::same_as<Part, GeodeticPosition>
struct Schema<Part> {
  static void Fields(auto& field, auto& part) {
    ForEachMemberOf(part,
                    [&](const PlotFieldInfo& info, auto& value) { field(info.member, value); });
    if constexpr (std::same_as<Part, Plot>) field("position", part.position);
  }
};

template <>
struct Schema<TargetFlags> {
  static void Fields(auto& field, auto& flags) {
    for (const auto& [name, flag] : kFlagNames) field(name, flags.*flag);
  }
};

RADARTRACK_SCHEMA(SensorPose, time_s, sensor, position, velocity_mps, heading_deg);
RADARTRACK_SCHEMA(SensorReport, time_s, sensor, antenna_azimuth_deg, scan_period_s, site);
RADARTRACK_SCHEMA(ClockTick, time_s, sensor, kind);

template <>
struct Schema<EndOfLog> {
  static void Fields(auto& /*field*/, auto& /*end*/) {}
};

}  // namespace radartrack
