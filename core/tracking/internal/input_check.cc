#include "radartrack/core/tracking/internal/input_check.h"

#include <fmt/core.h>

#include <utility>

namespace radartrack {
namespace {

// Beyond this a double cannot resolve a tenth of a millisecond. Unix milliseconds lie beyond it.
constexpr double kMaxTimeS = 1e11;
constexpr double kMaxDistanceM = 1e8;
constexpr double kMaxSpeedMps = 1e5;

class InputChecker {
 public:
  void Within(const char* field, double value, double low, double high) {
    if (!(value >= low && value <= high)) [[unlikely]] {
      Refuse(field, value, low, high);
    }
  }
  void Within(const char* field, const std::optional<double>& value, double low, double high) {
    if (value) Within(field, *value, low, high);
  }
  void Within(const char* field, const Vector3& vector, double limit) {
    for (const double value : {vector.x, vector.y, vector.z}) Within(field, value, -limit, limit);
  }
  void Time(double time_s) { Within("time_s", time_s, -kMaxTimeS, kMaxTimeS); }
  void Place(const GeodeticPoint& point) {
    Within("latitude_deg", point.latitude_deg, -90, 90);
    Within("longitude_deg", point.longitude_deg, -180, 360);
    Within("height_m", point.height_m, -1e4, 1e6);
  }

  std::optional<Rejection> result() { return std::move(rejection_); }

 private:
  void Refuse(const char* field, double value, double low, double high) {
    if (rejection_) return;
    rejection_ = {Rejection::Cause::kInvalidValue,
                  fmt::format("{} is {}, but must be from {} to {}", field, value, low, high)};
  }

  std::optional<Rejection> rejection_;
};

}  // namespace

std::optional<Rejection> Check(const Plot& plot) {
  InputChecker check;
  check.Time(plot.time_s);
  if (const auto* polar = std::get_if<PolarPosition>(&plot.position)) {
    check.Within("range_m", polar->range_m, 0, kMaxDistanceM);
    check.Within("azimuth_deg", polar->azimuth_deg, -360, 720);
    check.Within("elevation_deg", polar->elevation_deg, -90, 90);
    check.Within("sigma_range_m", polar->sigma_range_m, 1e-4, 1e5);
    check.Within("sigma_azimuth_deg", polar->sigma_azimuth_deg, 1e-5, 45);
  } else if (const auto* point = std::get_if<CartesianPosition>(&plot.position)) {
    check.Within("x_m", point->x_m, -kMaxDistanceM, kMaxDistanceM);
    check.Within("y_m", point->y_m, -kMaxDistanceM, kMaxDistanceM);
    check.Within("z_m", point->z_m, -kMaxDistanceM, kMaxDistanceM);
    check.Within("sigma_position_m", point->sigma_position_m, 1e-4, 1e5);
  } else {
    const auto& place = std::get<GeodeticPosition>(plot.position);
    check.Place({place.latitude_deg, place.longitude_deg});
    check.Within("sigma_position_m", place.sigma_position_m, 1e-4, 1e5);
  }
  check.Within("altitude_m", plot.altitude_m, -1e5, kMaxDistanceM);
  check.Within("range_rate_mps", plot.range_rate_mps, -kMaxSpeedMps, kMaxSpeedMps);
  if (plot.mode_a) check.Within("mode_a", *plot.mode_a, 0, 07777);
  if (plot.mode_s) check.Within("mode_s", *plot.mode_s, 0, 0xFFFFFF);
  check.Within("the length of callsign", plot.callsign.size(), 0, kMaxNameBytes);
  return check.result();
}

std::optional<Rejection> Check(const SensorPose& pose) {
  InputChecker check;
  check.Time(pose.time_s);
  if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) {
    check.Place(*site);
  } else {
    check.Within("position_m", std::get<Vector3>(pose.position), kMaxDistanceM);
  }
  check.Within("velocity_mps", pose.velocity_mps, kMaxSpeedMps);
  check.Within("heading_deg", pose.heading_deg, -360, 720);
  return check.result();
}

std::optional<Rejection> Check(const SensorReport& report) {
  InputChecker check;
  check.Time(report.time_s);
  check.Within("antenna_azimuth_deg", report.antenna_azimuth_deg, -360, 720);
  check.Within("scan_period_s", report.scan_period_s, 0.001, 3600);
  if (report.site) check.Place(*report.site);
  return check.result();
}

std::optional<Rejection> Check(const ClockTick& tick) {
  InputChecker check;
  check.Time(tick.time_s);
  return check.result();
}

}  // namespace radartrack
