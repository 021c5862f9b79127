#include "radartrack/core/smoothing/internal/path_fit.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/smoothing/internal/motion_model.h"

namespace radartrack::smoothing {
namespace {

// The constants of this folder were chosen on the simulator's and the reference scenarios, where
// halving or doubling any one of them moves GOSPA by about 1% or less.
constexpr int kMostEvenRounds = 8;
constexpr int kLocalRounds = 5;
constexpr double kMemoryLooks = 5;  // Of the acceleration.
// Noises are given as tracking indices, so that they suit a room as well as an airway.
constexpr double kFirstIndex = 0.03;
constexpr double kLeastIndex = 3e-4;
// However wildly the plots scatter, a target's speed changes in one look by no more than about this
// share of its top speed.
constexpr double kMostSpeedChange = 0.3;
// Where the plots say nothing, the noise is this share of the path's usual one.
constexpr double kQuietShare = 0.7;
// A manoeuvre in one direction lends this share of its noise to the other.
constexpr double kCrossShare = 0.01;
constexpr double kOutlierSigmas = 3.5;
constexpr double kMostOutlierShare = 0.3;  // With more, it is the path that is wrong.
// The passes take the noises as known, though they were fitted to the same plots.
constexpr double kFittedNoiseWidening = 1.1;
// The first position's prior, in variances of the worst plot.
constexpr double kUnknownPosition = 1e4;

template <std::size_t Axes>
class PathFit {
 public:
  static constexpr std::size_t kStates = 3 * Axes;

  PathFit(std::span<const Sample<Axes>> samples, const PathScale<Axes>& scale)
      : samples_(samples), nodes_(samples.size()) {
    double log_variances = 0;
    double positions = 0;
    double widest_m2 = 0;
    for (std::size_t k = 0; k < samples.size(); ++k) {
      Observe(samples[k], nodes_[k]);
      for (const Reading<Axes>& position : samples[k].positions) {
        if (position.variance == 0) continue;
        log_variances += std::log(position.variance);
        ++positions;
        widest_m2 = std::max(widest_m2, position.variance);
      }
    }
    const double unit_index_noise =
        std::exp(log_variances / positions) / std::pow(scale.interval_s, 5);
    least_noise_ = unit_index_noise * kLeastIndex * kLeastIndex;
    const double change_mps = kMostSpeedChange * scale.top_speed_mps;
    most_noise_ =
        std::max(least_noise_, 3 * change_mps * change_mps / std::pow(scale.interval_s, 3));
    LayLegs(kMemoryLooks * scale.interval_s, unit_index_noise * kFirstIndex * kFirstIndex);

    for (std::size_t axis = 0; axis < Axes; ++axis) {
      prior_.state[axis] = scale.start_m[axis];
      prior_.covariance[axis][axis] = kUnknownPosition * widest_m2;
      prior_.covariance[Axes + axis][Axes + axis] = scale.top_speed_mps * scale.top_speed_mps;
    }
  }

  std::vector<Estimate<kStates>> Run() {
    // No plot is doubted until the noise is about right, or a manoeuvre would pass for outliers.
    FitEvenNoise();
    // From a low noise, a tight circle looks like scatter around a target at rest.
    if (OutlierShare() > kMostOutlierShare) {
      for (Leg<Axes>& leg : legs_) leg.noise.fill(most_noise_);
      FitEvenNoise();
    }
    for (int round = 0; round < kLocalRounds; ++round) {
      Smooth();
      FitLocalNoises();
      DoubtOutliers();
      Steer();
    }
    Smooth();

    std::vector<Estimate<kStates>> path;
    path.reserve(nodes_.size());
    for (const Node<kStates>& node : nodes_) {
      for (Column<kStates>& row : path.emplace_back(node.Smoothed()).covariance) {
        for (double& element : row) element *= kFittedNoiseWidening;
      }
    }
    return path;
  }

 private:
  static const Reading<Axes>& ReadingOf(const Sample<Axes>& sample, std::size_t i) {
    return i < Axes ? sample.positions[i] : sample.speed;
  }

  static void Observe(const Sample<Axes>& sample, Node<kStates>& node) {
    for (std::size_t i = 0; i < node.observations.size(); ++i) {
      const Reading<Axes>& reading = ReadingOf(sample, i);
      Observation<kStates>& seen = node.observations[i];
      std::ranges::copy(reading.direction, seen.row.begin() + i / Axes * Axes);
      seen.value = reading.value;
      seen.variance = reading.variance;
    }
  }

  void LayLegs(double memory_s, double noise) {
    legs_.reserve(samples_.size());
    legs_.push_back(Leg<Axes>::Past(memory_s));
    for (std::size_t k = 1; k < samples_.size(); ++k) {
      legs_.push_back(Leg<Axes>::Over(samples_[k].time_s - samples_[k - 1].time_s, memory_s));
    }
    for (Leg<Axes>& leg : legs_) {
      leg.noise.fill(noise);
      for (std::size_t axis = 0; axis < Axes; ++axis) leg.directions[axis][axis] = 1;
    }
  }

  void Smooth() {
    for (std::size_t k = 0; k < nodes_.size(); ++k) legs_[k].Describe(nodes_[k]);
    PassForwards<kStates>(prior_, nodes_);
    PassBackwards<kStates>(nodes_);
  }

  void FitEvenNoise() {
    for (int round = 0; round < kMostEvenRounds; ++round) {
      Smooth();
      const double growth = FitOneNoise();
      Steer();
      if (round > 0 && growth < 2) break;
    }
  }

  double OutlierShare() const {
    double readings = 0;
    double outliers = 0;
    for (const Node<kStates>& node : nodes_) {
      for (const Observation<kStates>& seen : node.observations) {
        if (seen.variance == 0) continue;
        ++readings;
        outliers +=
            std::abs(seen.left_out_residual) > kOutlierSigmas * std::sqrt(seen.left_out_variance)
                ? 1
                : 0;
      }
    }
    return outliers / readings;
  }

  // Returns the new noise over the old.
  double FitOneNoise() {
    NoiseEvidence evidence;
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      for (std::size_t d = 0; d < Axes; ++d) evidence.Add(legs_[k].Weigh(nodes_[k], d));
    }
    const double old_noise = legs_.front().noise[0];
    const double noise = std::clamp(evidence.Noise(old_noise), least_noise_, most_noise_);
    for (Leg<Axes>& leg : legs_) leg.noise.fill(noise);
    return noise / old_noise;
  }

  void FitLocalNoises() {
    std::vector<NoiseEvidence> evidence(legs_.size());
    for (std::size_t d = 0; d < Axes; ++d) {
      double log_noises = 0;
      for (std::size_t k = 0; k < legs_.size(); ++k) {
        evidence[k] = legs_[k].Weigh(nodes_[k], d);
        log_noises += std::log(legs_[k].noise[d]);
      }
      const double quiet = kQuietShare * std::exp(log_noises / legs_.size());
      const std::vector<NoiseEvidence> pooled = WithNeighbours(evidence);
      for (std::size_t k = 0; k < legs_.size(); ++k) {
        legs_[k].noise[d] = std::min(pooled[k].Noise(std::max(quiet, least_noise_)), most_noise_);
      }
    }
    for (Leg<Axes>& leg : legs_) {
      const double lent = std::max(kCrossShare * std::ranges::max(leg.noise), least_noise_ / 100);
      for (double& noise : leg.noise) noise = std::max(noise, lent);
    }
  }

  // Widens each reading's noise until it is no more than `kOutlierSigmas` from what the others say.
  void DoubtOutliers() {
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      for (std::size_t i = 0; i < nodes_[k].observations.size(); ++i) {
        Observation<kStates>& seen = nodes_[k].observations[i];
        if (seen.variance == 0) continue;
        const double allowed = seen.left_out_residual / kOutlierSigmas;
        const double of_others = seen.left_out_variance - seen.variance;
        seen.variance = std::max(ReadingOf(samples_[k], i).variance, allowed * allowed - of_others);
      }
    }
  }

  // Turns each leg to the smoothed path's heading, and gives it that path's rate of turn.
  void Steer() {
    if constexpr (Axes == 2) {
      for (std::size_t k = 0; k < nodes_.size(); ++k) {
        const auto [x, y, vx, vy, ax, ay] = nodes_[k].SmoothedState();
        const double speed = std::sqrt(vx * vx + vy * vy);
        if (!(speed > 1e-9)) continue;
        legs_[k].directions = {{{vx / speed, vy / speed}, {vy / speed, -vx / speed}}};
        // A target whose speed is within its own noise has no heading to turn.
        const Square<kStates>& covariance = nodes_[k].predicted.covariance;
        legs_[k].turn_rad_per_s =
            (vx * ay - vy * ax) / (speed * speed + covariance[2][2] + covariance[3][3]);
      }
    }
  }

  std::span<const Sample<Axes>> samples_;
  std::vector<Node<kStates>> nodes_;
  std::vector<Leg<Axes>> legs_;  // Each ends at the node of the same index.
  Estimate<kStates> prior_;
  double least_noise_ = 0;
  double most_noise_ = 0;
};

}  // namespace

template <std::size_t Axes>
std::vector<Estimate<3 * Axes>> FitPath(std::span<const Sample<Axes>> samples,
                                        const PathScale<Axes>& scale) {
  return PathFit<Axes>(samples, scale).Run();
}

template std::vector<Estimate<3>> FitPath(std::span<const Sample<1>>, const PathScale<1>&);
template std::vector<Estimate<6>> FitPath(std::span<const Sample<2>>, const PathScale<2>&);

}  // namespace radartrack::smoothing
