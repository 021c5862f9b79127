#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <ostream>
#include <string>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/filtering/series_filter.h"
#include "radartrack/clients/cli/filtering/svg_chart.h"
#include "radartrack/clients/cli/filtering/time_series.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

void WriteFilteredSeries(const TimeSeries& series, const FilteredSeries& filtered,
                         std::ostream& stream) {
  stream << "time_s,measurement,position,velocity,acceleration,residual\n";
  for (std::size_t i = 0; i < series.samples.size(); ++i) {
    const auto& [position, velocity, acceleration, residual] = filtered.estimates[i];
    std::string row = fmt::format("{:.15g}", series.samples[i].time_s);
    for (const auto& cell : {series.samples[i].value, position, velocity, acceleration, residual}) {
      row += cell ? fmt::format(",{:.15g}", *cell) : ",";
    }
    stream << row << '\n';
  }
}

// Their size and their correlation from one to the next, which is near 0 in a matched filter.
std::string DescribeResiduals(const FilteredSeries& filtered) {
  double count = 0;
  double squares = 0;
  double products = 0;
  double last = 0;
  for (const SeriesEstimate& estimate : filtered.estimates) {
    if (!estimate.residual) continue;
    ++count;
    squares += *estimate.residual * *estimate.residual;
    products += *estimate.residual * last;
    last = *estimate.residual;
  }
  if (squares == 0) return "none";
  return fmt::format("RMS {:.4g}, correlation {:.2f} with the one before",
                     std::sqrt(squares / count), products / squares);
}

std::string DrawFilteredSeries(const TimeSeries& series, const FilteredSeries& filtered,
                               std::optional<double> wrap) {
  using enum ChartSeries::Style;
  const double first_s = series.samples.front().time_s;
  const double origin_s = IsUnixTime(first_s) ? first_s : 0;
  ChartSeries input{"input", kDots};
  ChartSeries output{"output", kLine};
  ChartSeries residual{"", kDots};
  for (std::size_t i = 0; i < series.samples.size(); ++i) {
    const double time_s = series.samples[i].time_s - origin_s;
    const double position = filtered.estimates[i].position.value_or(NAN);
    if (wrap && i > 0 && std::abs(position - output.points.back().y) > *wrap / 2) {
      output.points.push_back({time_s, NAN});
    }
    input.points.push_back({time_s, series.samples[i].value.value_or(NAN)});
    output.points.push_back({time_s, position});
    residual.points.push_back({time_s, filtered.estimates[i].residual.value_or(NAN)});
  }
  const ChartSeries zero{"", kGuide, {{first_s - origin_s, 0}, {input.points.back().x, 0}}};
  const std::string x_label = origin_s == 0 ? "time (s)" : "seconds from " + DescribeTime(origin_s);
  return DrawChart(series.name, filtered.description,
                   {{"Input and output", x_label, series.name, {input, output}, false, 300},
                    {"Residuals: " + DescribeResiduals(filtered),
                     x_label,
                     "input minus prediction",
                     {residual, zero},
                     false,
                     160}});
}

class FilterCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    source_.Declare(flags);
    filter_.Declare(flags);
    flags.Add("--plot", "FILE", plot_path_, "Draw the input, output and residuals, as SVG");
    DeclareOutput(flags, output_path_, "the filtered series");
  }

  void Run() override {
    filter_.Check(source_);
    const TimeSeries series = ReadTimeSeries(source_);
    const FilteredSeries filtered = filter_.Run(series);
    if (!plot_path_.empty()) {
      RequireNameOf({"svg"}, plot_path_);
      OutputFile plot(plot_path_, {source_.path});
      plot.stream() << DrawFilteredSeries(series, filtered, filter_.wrap());
      plot.Close();
    }
    RequireNameOf({"csv"}, output_path_);
    OutputFile output(output_path_, {source_.path, plot_path_});
    WriteFilteredSeries(series, filtered, output.stream());
    output.Close();
    PrintNote(fmt::format("{} through the {}\nResiduals: {}",
                          Counted(series.samples.size(), "rows"), filtered.description,
                          DescribeResiduals(filtered)));
  }

 private:
  SeriesFlags source_;
  SeriesFilter filter_;
  std::string plot_path_;
  std::string output_path_;
};

const Registration<FilterCommand> kFilterCommand(
    {.name = "filter",
     .summary = "Run a filter over one time series in a CSV file",
     .examples = "radartrack filter series.csv --index 0.1 --plot out.svg\n"
                 "radartrack filter series.csv --alpha 0.5 --beta 0.2 -o filtered.csv\n"
                 "radartrack filter imu.csv --value heading --rate gyro --filter complementary "
                 "--time-constant 2 --wrap 360"});

}  // namespace
}  // namespace radartrack::cli
