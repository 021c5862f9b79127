#include "radartrack/clients/cli/filtering/response_chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "radartrack/clients/cli/filtering/gain_flags.h"
#include "radartrack/clients/cli/filtering/svg_chart.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack::cli {
namespace {

ChartPanel StepPanel(const Gains& gains, double interval_s, double settling_time_s) {
  using enum ChartSeries::Style;
  ChartSeries position{"position", kMarkedLine};
  const double intervals = std::max(12.0, 1.5 * settling_time_s / interval_s);
  for (const StepSample& sample : StepResponse(gains, intervals, 500)) {
    position.points.push_back({sample.intervals * interval_s, sample.position});
  }
  const ChartSeries step{
      "measurement", kGuide, {{-interval_s, 0}, {0, 0}, {0, 1}, {position.points.back().x, 1}}};
  return {.title = fmt::format("Step response: within {:g}% after {:.4g} s", 100 * kSettlingBand,
                               settling_time_s),
          .x_label = "time since the step (s)",
          .y_label = "share of the step",
          .series = {step, position}};
}

}  // namespace

std::string DrawResponses(const Gains& gains, double interval_s, const GainAnalysis& analysis) {
  constexpr int kFrequencies = 1200;
  constexpr double kHighestCycles = 0.5;
  const double lowest_cycles =
      std::min(0.004, std::sqrt(gains.alpha * gains.alpha + gains.beta) / 200);
  ChartSeries magnitude;
  ChartSeries phase;
  for (int i = 0; i <= kFrequencies; ++i) {
    const double cycles =
        lowest_cycles * std::pow(kHighestCycles / lowest_cycles, 1.0 * i / kFrequencies);
    const std::complex<double> response = FrequencyResponse(gains, cycles);
    magnitude.points.push_back({cycles / interval_s, 20 * std::log10(std::abs(response))});
    phase.points.push_back({cycles / interval_s, std::arg(response) / kRadiansPerDegree});
  }
  const ChartSeries zero{
      .style = ChartSeries::Style::kGuide,
      .points = {{lowest_cycles / interval_s, 0}, {kHighestCycles / interval_s, 0}}};
  const Vector2 peak = std::ranges::max(magnitude.points, {}, &Vector2::y);
  const std::string peak_text =
      peak.y > 0.005 ? fmt::format("peak of {:.2f} dB at {:.3g} Hz", peak.y, peak.x) : "no peak";
  const auto frequency_panel = [&zero](const std::string& title, const std::string& y_label,
                                       const ChartSeries& series, double height) {
    return ChartPanel{title,   "frequency (Hz), up to half the measurement rate",
                      y_label, {zero, series},
                      true,    height};
  };
  return DrawChart(
      fmt::format("Responses of the {} filter", Name(OrderOf(gains))),
      fmt::format("{}, every {:g} s", Describe(gains), interval_s),
      {StepPanel(gains, interval_s, analysis.settling_time_s),
       frequency_panel("Frequency response: " + peak_text, "gain (dB)", magnitude, 180),
       frequency_panel("Phase", "degrees", phase, 130)});
}

}  // namespace radartrack::cli
