#include "radartrack/clients/cli/filtering/series_filter.h"

#include <fmt/core.h>

#include <array>
#include <functional>
#include <string_view>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/core/filters/alpha_beta_gamma_filter.h"
#include "radartrack/core/filters/complementary_filter.h"
#include "radartrack/core/filters/kalman_filter.h"
#include "radartrack/core/filters/moving_average.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr auto kSeriesFilterNames = std::to_array<std::string_view>(
    {kFilterOrderNames[0], kFilterOrderNames[1], kFilterOrderNames[2], "kalman-cv", "kalman-ca",
     "complementary", "moving-average"});

KinematicState ParseStartState(const std::string& text) {
  CsvCells cells;
  std::array<double, 3> values{};
  bool valid = cells.Split(text, ',') && cells.all().size() <= values.size();
  for (std::size_t i = 0; valid && i < cells.all().size(); ++i) {
    const std::optional<double> number = ParseNumber(cells.all()[i]);
    valid = number.has_value();
    values[i] = number.value_or(0);
  }
  if (!valid) throw UsageError(Quoted(text) + " is not one to three numbers with commas between");
  return {values[0], values[1], values[2]};
}

// What one sample does to a filter, which was last moved `interval_s` before it.
using SeriesStep = std::function<SeriesEstimate(const SeriesSample& sample, double interval_s)>;

// A filter that is not `started` starts at the first value, which therefore has no residual.
std::vector<SeriesEstimate> StepThrough(const TimeSeries& series, bool started,
                                        const SeriesStep& step) {
  std::vector<SeriesEstimate> estimates;
  const SeriesSample* previous = nullptr;
  for (const SeriesSample& sample : series.samples) {
    if (started) {
      estimates.push_back(
          step(sample, previous ? sample.time_s - previous->time_s : series.interval_s));
    } else {
      started = sample.value.has_value();
      estimates.push_back(started ? step(sample, 0) : SeriesEstimate{});
      estimates.back().residual.reset();
    }
    previous = &sample;
  }
  return estimates;
}

SeriesEstimate EstimateOf(const KinematicState& state, FilterOrder order,
                          std::optional<double> residual) {
  SeriesEstimate estimate{.position = state.position, .residual = residual};
  if (order >= FilterOrder::kAlphaBeta) estimate.velocity = state.velocity;
  if (order == FilterOrder::kAlphaBetaGamma) estimate.acceleration = state.acceleration;
  return estimate;
}

}  // namespace

void SeriesFilter::Declare(Flags& flags) {
  flags.AddChoice("--filter", kSeriesFilterNames, kind_,
                  "By default alpha-beta-gamma, or what gains given by hand imply. The Kalman "
                  "filters are for constant velocity and constant acceleration");
  gains_.Declare(flags);
  flags.AddParsed(
      "--start", "X[,V[,A]]", [this](const std::string& text) { start_ = ParseStartState(text); },
      "The state one interval before the first row, in place of start-up gains");
  flags.Add("--rate-noise", "SIGMA", rate_noise_, "Of --rate, for a Kalman filter")
      ->check(Within(1e-30, 1e30));
  flags.Add("--time-constant", "SECONDS", time_constant_s_, "Of a complementary filter")
      ->check(Within(1e-9, 1e9));
  flags.Add("--wrap", "PERIOD", wrap_, "For a complementary filter on an angle: 360")
      ->check(Within(1e-30, 1e30));
  flags.Add("--window", "N", window_, "Of a moving average")->check(Within(1, 1e9));
}

void SeriesFilter::Check(const SeriesFlags& columns) const {
  const auto check = [this](std::string_view flag, bool given, bool needed, bool allowed = false) {
    if (given ? needed || allowed : !needed) return;
    throw UsageError(fmt::format("the {} filter {} {}",
                                 kSeriesFilterNames[static_cast<std::size_t>(kind())],
                                 given ? "has no use for" : "needs", flag));
  };
  const bool alpha_family = kind() <= Kind::kAlphaBetaGamma;
  const bool kalman = kind() == Kind::kKalmanCv || kind() == Kind::kKalmanCa;
  const bool complementary = kind() == Kind::kComplementary;
  const bool has_rate = !columns.rate_column.empty();
  check("--window", window_.has_value(), kind() == Kind::kMovingAverage);
  check("--time-constant", time_constant_s_.has_value(), complementary);
  check("--wrap", wrap_.has_value(), false, complementary);
  check("--rate", has_rate, complementary || (kalman && rate_noise_), kalman);
  check("--rate-noise", rate_noise_.has_value(), kalman && has_rate);
  check("--start", start_.has_value(), false, alpha_family);
  check("--known-acceleration", !columns.known_acceleration_column.empty(), false,
        alpha_family || kalman);
  check("--alpha", gains_.alpha.has_value(), false, alpha_family);
  check("an index, noises or gains", gains_ != GainFlags{}, false, alpha_family || kalman);
  if (alpha_family || kalman) gains_.RequireOneWay();
  check("--measurement-noise with --rate", gains_.measurement_noise.has_value(), kalman && has_rate,
        true);
}

FilteredSeries SeriesFilter::Run(const TimeSeries& series) const {
  if (kind() == Kind::kMovingAverage) return RunMovingAverage(series);
  if (kind() == Kind::kComplementary) return RunComplementary(series);
  return kind() <= Kind::kAlphaBetaGamma ? RunAlphaBetaGamma(series) : RunKalman(series);
}

FilteredSeries SeriesFilter::RunAlphaBetaGamma(const TimeSeries& series) const {
  auto order = static_cast<FilterOrder>(static_cast<int>(kind()) + 1);
  const Gains gains = gains_.alpha ? gains_.ByHand(kind_ ? std::optional(order) : std::nullopt)
                                   : SteadyStateGains(order, gains_.IndexAt(series.interval_s));
  if (gains_.alpha) order = OrderOf(gains);
  auto filter = gains_.alpha ? AlphaBetaGammaFilter::FromGains(gains, series.interval_s)
                             : AlphaBetaGammaFilter::FromIndex(
                                   order, gains_.IndexAt(series.interval_s), series.interval_s);
  if (start_) filter.Start(*start_);
  const auto step = [&](const SeriesSample& sample, double interval_s) {
    filter.Predict(interval_s, sample.known_acceleration.value_or(0));
    const auto residual = sample.value ? std::optional(filter.Update(*sample.value)) : std::nullopt;
    return EstimateOf(filter.state(), order, residual);
  };
  return {fmt::format("{} filter with {} at an interval of {:g} s", Name(order), Describe(gains),
                      series.interval_s),
          StepThrough(series, start_.has_value(), step)};
}

FilteredSeries SeriesFilter::RunKalman(const TimeSeries& series) const {
  const bool accelerates = kind() == Kind::kKalmanCa;
  const double index = gains_.IndexAt(series.interval_s);
  const double sigma = gains_.measurement_noise.value_or(1);
  const double per_s = 1 / series.interval_s;
  // A prior so wide that the first measurements decide the state.
  const double wide = 1e5 * sigma;
  std::optional<KalmanFilter> filter;
  const auto step = [&](const SeriesSample& sample, double interval_s) {
    if (!filter) {
      filter = KalmanFilter(accelerates ? KalmanFilter::Model::kConstantAcceleration
                                        : KalmanFilter::Model::kConstantVelocity,
                            index * sigma * per_s * per_s,
                            {{{*sample.value}, {wide, wide * per_s, wide * per_s * per_s}}});
    }
    filter->Predict(interval_s, {sample.known_acceleration.value_or(0)});
    std::optional<double> residual;
    if (sample.value) residual = filter->UpdatePosition(*sample.value, sigma).residual;
    if (sample.rate) filter->UpdateVelocity(*sample.rate, *rate_noise_);
    return EstimateOf(filter->state(),
                      accelerates ? FilterOrder::kAlphaBetaGamma : FilterOrder::kAlphaBeta,
                      residual);
  };
  return {fmt::format(
              "constant-{} Kalman filter with a tracking index of {:.4g} at an interval of {:g} s",
              accelerates ? "acceleration" : "velocity", index, series.interval_s),
          StepThrough(series, false, step)};
}

FilteredSeries SeriesFilter::RunComplementary(const TimeSeries& series) const {
  ComplementaryFilter filter(*time_constant_s_, wrap_);
  double rate = 0;
  const auto step = [&](const SeriesSample& sample, double interval_s) {
    rate = sample.rate.value_or(rate);
    filter.Predict(interval_s, rate);
    const auto residual = sample.value ? std::optional(filter.Update(*sample.value)) : std::nullopt;
    return SeriesEstimate{.position = filter.value(), .residual = residual};
  };
  return {fmt::format("complementary filter with a time constant of {:g} s", *time_constant_s_),
          StepThrough(series, false, step)};
}

FilteredSeries SeriesFilter::RunMovingAverage(const TimeSeries& series) const {
  MovingAverage filter(*window_);
  const auto step = [&](const SeriesSample& sample, double /*interval_s*/) {
    const auto residual = sample.value ? std::optional(filter.Update(*sample.value)) : std::nullopt;
    return SeriesEstimate{.position = filter.value(), .residual = residual};
  };
  return {"moving average of " + Counted(*window_, "values"), StepThrough(series, false, step)};
}

}  // namespace radartrack::cli
