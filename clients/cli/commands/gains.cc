#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <string>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/filtering/gain_flags.h"
#include "radartrack/clients/cli/filtering/response_chart.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/evaluation/gain_analysis.h"
#include "radartrack/core/formats/extension.h"

namespace radartrack::cli {
namespace {

// A name, a value and its meaning: easy both to read and to cut into fields.
std::string FigureRow(std::string_view name, std::string_view value, std::string_view meaning) {
  return meaning.empty() ? fmt::format("{:<27}{}\n", name, value)
                         : fmt::format("{:<27}{:<16} {}\n", name, value, meaning);
}

std::string FigureRow(std::string_view name, double value, std::string_view meaning) {
  return FigureRow(name, fmt::format("{:.10g}", value), meaning);
}

std::string GainRows(FilterOrder order, const Gains& gains) {
  std::string rows = FigureRow("alpha", gains.alpha, "x += alpha r");
  if (order >= FilterOrder::kAlphaBeta) rows += FigureRow("beta", gains.beta, "v += beta r / T");
  if (order < FilterOrder::kAlphaBetaGamma) return rows;
  return rows + FigureRow("gamma", gains.gamma, "a += gamma r / (2 T^2), as here and in kalbee") +
         FigureRow("gamma_over_t2", GammaIn(GammaConvention::kOverTSquared, gains),
                   "for a += gamma r / T^2") +
         FigureRow("gamma_twice_over_t2", GammaIn(GammaConvention::kTwiceOverTSquared, gains),
                   "for a += 2 gamma r / T^2, as filterpy's k");
}

class GainsCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.AddChoice("--filter", kFilterOrderNames, order_number_,
                    "By default alpha-beta-gamma, or what gains given by hand imply");
    flags
        .Add("--interval", "SECONDS", interval_s_,
             "Between measurements. Needed with the noises, and otherwise 1")
        ->check(Within(1e-9, 1e9));
    choice_.Declare(flags);
    flags.Add("--plot", "FILE", plot_path_, "Draw the step and frequency responses, as SVG");
    DeclareOutput(flags, output_path_, "the figures");
  }

  void Run() override {
    choice_.RequireOneWay();
    if (choice_.measurement_noise && !interval_s_) throw UsageError("the noises need --interval");
    const double interval_s = interval_s_.value_or(1);
    std::optional<FilterOrder> order;
    if (order_number_) order = static_cast<FilterOrder>(*order_number_ + 1);

    Gains gains;
    std::string index_row;
    if (choice_.alpha) {
      gains = choice_.ByHand(order);
      order = OrderOf(gains);
    } else {
      order = order.value_or(FilterOrder::kAlphaBetaGamma);
      gains = SteadyStateGains(*order, choice_.IndexAt(interval_s));
      index_row = FigureRow("tracking_index", choice_.IndexAt(interval_s), "");
    }
    std::string text = FigureRow("filter", Name(*order), "") +
                       FigureRow("interval_s", interval_s, "") + index_row + "\n" +
                       GainRows(*order, gains);

    constexpr double kLeastAlpha = 1e-30;
    if (gains.alpha < kLeastAlpha || BrokenStabilityRule(gains)) {
      const std::string cause = "these gains are at the limit of stability, and never settle";
      if (!plot_path_.empty()) throw UsageError("there is nothing to plot: " + cause);
      PrintWarning(cause);
    } else {
      const GainAnalysis analysis = AnalyseGains(gains, interval_s);
      text += fmt::format("\n{}\n{}", NoiseRows(*order, analysis), MotionRows(*order, analysis));
      if (!plot_path_.empty()) {
        RequireNameOf({"svg"}, plot_path_);
        OutputFile plot(plot_path_);
        plot.stream() << DrawResponses(gains, interval_s, analysis);
        plot.Close();
      }
    }
    RequireNameOf({"text", "json"}, output_path_);
    OutputFile output(output_path_, {plot_path_});
    output.stream() << text;
    output.Close();
  }

 private:
  static std::string Figure(std::string_view name, double value, std::string_view meaning) {
    return FigureRow(name, fmt::format("{:.5g}", value), meaning);
  }

  // A variance over the measurement's, and its sigma in the user's unit if that is known.
  std::string VarianceRow(std::string_view name, double ratio, std::string meaning,
                          std::string_view per_time = "") const {
    if (const auto noise = choice_.measurement_noise) {
      meaning += fmt::format("; sigma {:.4g} m{}", *noise * std::sqrt(ratio), per_time);
    }
    return Figure(name, ratio, meaning);
  }

  std::string NoiseRows(FilterOrder order, const GainAnalysis& analysis) const {
    const NoiseRatios& noise = analysis.noise;
    std::string rows =
        VarianceRow("position_noise_ratio", noise.position, "variance over the sensor's");
    if (order >= FilterOrder::kAlphaBeta) {
      rows += VarianceRow("velocity_noise_ratio", noise.velocity, "the same, per s^2", "/s");
    }
    if (order == FilterOrder::kAlphaBetaGamma) {
      rows +=
          VarianceRow("acceleration_noise_ratio", noise.acceleration, "the same, per s^4", "/s^2");
    }
    if (!choice_.alpha) {
      rows += VarianceRow("innovation_variance_ratio",
                          MatchedInnovationRatio(order, choice_.IndexAt(interval_s_.value_or(1))),
                          "with the index's manoeuvres");
    }
    return rows + VarianceRow("quiet_innovation_ratio", noise.innovation,
                              "innovation variance with no manoeuvres");
  }

  static std::string MotionRows(FilterOrder order, const GainAnalysis& analysis) {
    constexpr auto kHighestStates =
        std::to_array<std::string_view>({"position", "velocity", "acceleration"});
    return Figure("stability_margin", analysis.stability_margin,
                  "1 minus the radius of the largest pole") +
           Figure("acceleration_lag_m", analysis.acceleration_lag_s2.value_or(INFINITY),
                  "behind a steady 1 m/s^2") +
           Figure("settling_time_s", analysis.settling_time_s,
                  fmt::format("to stay within {:g}% of a step", 100 * kSettlingBand)) +
           Figure("delay_s", analysis.delay_s,
                  fmt::format("of the {}, behind a slow change",
                              kHighestStates[static_cast<std::size_t>(order) - 1]));
  }

  std::optional<std::size_t> order_number_;
  std::optional<double> interval_s_;
  GainFlags choice_;
  std::string plot_path_;
  std::string output_path_;
};

const Registration<GainsCommand> kGainsCommand(
    {.name = "gains",
     .summary = "Work out a filter's gains, and what they will do to noise and manoeuvres",
     .examples =
         "radartrack gains --index 0.5\n"
         "radartrack gains --interval 4 --manoeuvre-noise 1 --measurement-noise 50 --plot out.svg\n"
         "radartrack gains --alpha 0.5 --beta 0.4 --gamma 0.1 --gamma-convention gamma/2T2"});

}  // namespace
}  // namespace radartrack::cli
