#pragma once

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/core/geometry/matrix2.h"
#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/internal/checkpoint/fields.h"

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

RADARTRACK_SCHEMA(PolarPosition, range_m, azimuth_deg, elevation_deg, sigma_range_m,
                  sigma_azimuth_deg);
RADARTRACK_SCHEMA(CartesianPosition, x_m, y_m, z_m, from_sensor, sigma_position_m);
RADARTRACK_SCHEMA(GeodeticPosition, latitude_deg, longitude_deg, sigma_position_m);
RADARTRACK_SCHEMA(TargetFlags, test, simulated, reflection, spi);
RADARTRACK_SCHEMA(Plot, time_s, sensor, position, altitude_m, range_rate_mps, mode_a, mode_s,
                  callsign, number, mmsi, strength_db, source, flags);
RADARTRACK_SCHEMA(SensorPose, time_s, sensor, position, velocity_mps, heading_deg);
RADARTRACK_SCHEMA(SensorReport, time_s, sensor, antenna_azimuth_deg, scan_period_s, site);
RADARTRACK_SCHEMA(ClockTick, time_s, sensor, kind);

template <>
struct Schema<EndOfLog> {
  static void Fields(auto& /*field*/, auto& /*end*/) {}
};

}  // namespace radartrack
