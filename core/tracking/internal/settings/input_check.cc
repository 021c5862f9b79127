#include "radartrack/core/tracking/internal/settings/input_check.h"

#include <fmt/core.h>

#include "radartrack/core/tracking/internal/settings/rule_checker.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {
namespace {

[[gnu::noinline]] Rejection Describe(const RuleChecker::BrokenRule& rule) {
  return {Rejection::Cause::kInvalidValue, fmt::format("{} {}", rule.field, rule.problem)};
}

std::optional<Rejection> RejectionFor(const RuleChecker& check) {
  if (!check.broken()) return std::nullopt;
  return Describe(*check.broken());
}

}  // namespace

[[gnu::flatten]] std::optional<Rejection> Check(const Plot& plot) {
  RuleChecker check;
  ForEachPlotValue(plot, [&]<typename Value>(const PlotFieldInfo& info, const Value& value) {
    if constexpr (std::is_same_v<Value, std::string>) {
      check.NoLongerThan(info.member, value, info.bounds.high);
    } else if constexpr (std::is_floating_point_v<Value> || requires { *value; }) {
      check.Within(info.member, value, info.bounds);
    }
  });
  return RejectionFor(check);
}

std::optional<Rejection> Check(const SensorPose& pose) {
  RuleChecker check;
  check.Within("time_s", pose.time_s, kTimeS);
  if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) {
    check.Place(*site);
  } else {
    check.Within("position_m", std::get<Vector3>(pose.position), kCoordinateM);
  }
  check.Within("velocity_mps", pose.velocity_mps, kVelocityMps);
  check.Within("heading_deg", pose.heading_deg, kAzimuthDeg);
  return RejectionFor(check);
}

std::optional<Rejection> Check(const SensorReport& report) {
  RuleChecker check;
  check.Within("time_s", report.time_s, kTimeS);
  check.Within("antenna_azimuth_deg", report.antenna_azimuth_deg, kAzimuthDeg);
  check.Within("scan_period_s", report.scan_period_s, kScanPeriodS);
  if (report.site) check.Place(*report.site);
  return RejectionFor(check);
}

std::optional<Rejection> Check(const ClockTick& tick) {
  RuleChecker check;
  check.Within("time_s", tick.time_s, kTimeS);
  check.Within("kind", static_cast<int>(tick.kind),
               {0, static_cast<int>(ClockTick::Kind::kRelease)});
  return RejectionFor(check);
}

}  // namespace radartrack
