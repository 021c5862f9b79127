#include "radartrack/clients/cli/reports/sensor_summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr double kLeastNotableWaitS = 0.05;

// To the second digit of its uncertainty.
std::string DescribeBias(std::string_view name, const std::optional<BiasEstimate>& bias,
                         std::string_view unit) {
  if (!bias) return "";
  const int places =
      static_cast<int>(std::clamp(1 - std::floor(std::log10(bias->sigma)), 0.0, 4.0));
  return fmt::format("; {} bias {:+.{}f} ± {:.{}f} {}", name, bias->value, places, bias->sigma,
                     places, unit);
}

// Adding zero keeps a minus off what rounds to nothing.
double Hundredths(double seconds) { return std::round(100 * seconds) / 100 + 0.0; }

std::string DescribeTimeAndBias(const SensorStatus& sensor) {
  std::string text = fmt::format("lag {:.2f} s, clock offset {:.2f} s, {} late, {} dropped",
                                 Hundredths(sensor.lag_s), Hundredths(sensor.clock_offset_s),
                                 sensor.plots_late, sensor.plots_dropped);
  if (sensor.plots_suppressed > 0) text += fmt::format(", {} suppressed", sensor.plots_suppressed);
  if (const auto& own_mps = sensor.own_velocity_mps)
    text += fmt::format("; own velocity ({:.1f}, {:.1f}) m/s", own_mps->x, own_mps->y);
  return text + DescribeBias("range", sensor.range_bias_m, "m") +
         DescribeBias("azimuth", sensor.azimuth_bias_deg, "deg") +
         DescribeBias("time", sensor.time_bias_s, "s");
}

}  // namespace

std::string SensorName(const std::string& id) {
  return id.empty() ? "the sensor" : "sensor " + Quoted(id);
}

std::string SensorHeading(const std::string& id) {
  return id.empty() ? "The sensor" : "Sensor " + Quoted(id);
}

std::vector<std::string> SummariseSensors(const SceneStatus& status) {
  std::vector<std::string> lines;
  lines.reserve(status.sensors.size() + 1);
  for (const SensorStatus& sensor : status.sensors) {
    lines.push_back(fmt::format("{}: {}; {}", SensorHeading(sensor.config.id),
                                Counted(sensor.plots, "plots"), DescribeTimeAndBias(sensor)));
  }
  if (status.wait_s >= kLeastNotableWaitS) {
    lines.push_back(fmt::format(
        "Wait: tracks come out {:.2f} s later, for the slowest sensor's sake", status.wait_s));
  }
  return lines;
}

std::string AsComment(std::string line) {
  std::ranges::replace(line, '\n', ' ');
  return "# " + Printable(line) + '\n';
}

}  // namespace radartrack::cli
