#include "radartrack/core/tracking/internal/sensors/scan_rotation.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack::survey {
namespace {

constexpr double kSlowestTurnS = 30;  // Slower than this, it is a target that moves, not a beam.
constexpr double kMaxTurnsSearched = 500;
constexpr int kStepsPerTurn = 4;

// Time runs from -1/2 to 1/2, so a rate is in turns from the first sample to the last.
struct Bearing {
  double time = 0;
  double azimuth_turns = 0;

  std::complex<double> Lead(double rate) const {
    return std::polar(1.0, kFullTurnRad * (rate * time - azimuth_turns));
  }
};

struct Beam {
  double rate = 0;
  double scatter = 0;
};

// Takes one sample from each equal share, at irregular places so as not to keep step with a scan.
std::vector<Bearing> PickBearings(std::span<const ScanSample> samples, double span_s) {
  const std::size_t count = std::min(samples.size(), kMostProbes);
  std::vector<Bearing> bearings;
  for (std::size_t i = 0; i < count; ++i) {
    const double place = i + std::fmod(i * std::numbers::phi, 1);
    const ScanSample& sample = samples[static_cast<std::size_t>(place * samples.size() / count)];
    bearings.push_back(
        {(sample.time_s - samples.front().time_s) / span_s - 0.5, sample.azimuth_deg / 360});
  }
  return bearings;
}

// The length of the mean lead at each step of rate from -`steps` to `steps`.
std::vector<double> Periodogram(std::span<const Bearing> bearings, int steps) {
  std::vector<std::complex<double>> sums(2 * steps + 1);
  for (const Bearing& bearing : bearings) {
    std::complex<double> lead = bearing.Lead(-static_cast<double>(steps) / kStepsPerTurn);
    const std::complex<double> step = std::polar(1.0, kFullTurnRad * bearing.time / kStepsPerTurn);
    for (std::complex<double>& sum : sums) {
      sum += lead;
      lead *= step;
    }
  }
  std::vector<double> lengths(sums.size());
  std::ranges::transform(sums, lengths.begin(),
                         [&](const auto& sum) { return std::abs(sum) / bearings.size(); });
  return lengths;
}

std::complex<double> MeanLead(std::span<const Bearing> bearings, double rate) {
  std::complex<double> sum;
  for (const Bearing& bearing : bearings) sum += bearing.Lead(rate);
  return sum / static_cast<double>(bearings.size());
}

// Climbs to the nearest peak, by regressing the sine of each lead on time.
Beam RefineBeam(std::span<const Bearing> bearings, double rate) {
  double mean_time = 0;
  for (const Bearing& bearing : bearings) mean_time += bearing.time / bearings.size();
  for (int pass = 0; pass < 4; ++pass) {
    const std::complex<double> unwind = std::polar(1.0, -std::arg(MeanLead(bearings, rate)));
    double moment = 0;
    double inertia = 0;
    for (const Bearing& bearing : bearings) {
      const double time = bearing.time - mean_time;
      moment += time * (bearing.Lead(rate) * unwind).imag();
      inertia += time * time;
    }
    if (inertia > 0) rate -= moment / inertia / kFullTurnRad;
  }
  return {rate, std::max(0.0, 1 - std::abs(MeanLead(bearings, rate)))};
}

std::vector<Beam> BestBeams(std::span<const Bearing> bearings, int steps, double min_rate) {
  const std::vector<double> lengths = Periodogram(bearings, steps);
  const double enough = std::max(0.4, 0.7 * std::ranges::max(lengths));
  std::vector<Beam> beams;
  for (int i = 1; i < 2 * steps; ++i) {
    if (lengths[i] < std::max({enough, lengths[i - 1], lengths[i + 1]})) continue;
    const Beam beam = RefineBeam(bearings, static_cast<double>(i - steps) / kStepsPerTurn);
    if (std::abs(beam.rate) >= min_rate) beams.push_back(beam);
  }
  return beams;
}

}  // namespace

std::optional<Rotation> FitRotation(std::span<const ScanSample> samples, double min_period_s) {
  if (samples.size() < 2) return std::nullopt;
  const double span_s = samples.back().time_s - samples.front().time_s;
  if (!(span_s > 0)) return std::nullopt;
  std::vector<Bearing> bearings = PickBearings(samples, span_s);
  const double max_rate =
      std::min({span_s / min_period_s, 2.0 * samples.size(), kMaxTurnsSearched});
  const int steps = 1 + static_cast<int>(std::ceil(max_rate * kStepsPerTurn));

  std::vector<Beam> beams = BestBeams(bearings, steps, span_s / kSlowestTurnS);
  if (beams.empty()) return std::nullopt;
  const double tolerable = 2 * std::ranges::min(beams, {}, &Beam::scatter).scatter + 1e-4;
  std::erase_if(beams, [&](const Beam& beam) { return beam.scatter > tolerable; });
  const Beam beam = std::ranges::min(beams, {}, [](const Beam& any) { return std::abs(any.rate); });

  // The chance of a random lead as small as these: the ratio of a normal spread's width to a turn.
  const double deviation_rad = std::sqrt(-2 * std::log1p(-beam.scatter));
  const double chance_each = deviation_rad * std::sqrt(std::numbers::e / kFullTurnRad);
  for (Bearing& bearing : bearings) bearing.azimuth_turns = 0;
  // Under about a turn, the nearest rhythm is none at all, which fits anything.
  const double staring_scatter = std::abs(beam.rate) < 1.5
                                     ? 1 - std::abs(MeanLead(bearings, beam.rate))
                                     : RefineBeam(bearings, beam.rate).scatter;
  return Rotation{.period_s = span_s / std::abs(beam.rate),
                  .turns = std::abs(beam.rate),
                  .scatter = beam.scatter,
                  .staring_scatter = staring_scatter,
                  .chance = steps * std::pow(chance_each, bearings.size() - 2.0)};
}

}  // namespace radartrack::survey
