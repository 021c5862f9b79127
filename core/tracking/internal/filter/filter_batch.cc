#include "radartrack/core/tracking/internal/filter/filter_batch.h"
#include <algorithm>

namespace radartrack {

template <typename Result>
std::span<Result> FilterBatch::Apply(auto formula, std::array<Result, kCapacity>& results) {
  const std::size_t size = size_;
  // Spare lanes repeat the last filter.
  while (size_ % kLaneCount<FourLanes> != 0)
    Add(*filters_[size - 1], plots_[size - 1], *models_[size - 1]);
  InWidestLanes([&]<typename Real>() {
    for (std::size_t first = 0; first < size; first += kLaneCount<Real>) {
      const auto models = std::span(models_).subspan(first, kLaneCount<Real>);
      if (std::ranges::count(models, models[0]) < std::ssize(models)) [[unlikely]] {
        for (std::size_t i = first; i < first + models.size(); ++i) results[i] = Alone(formula, i);
        continue;
      }
      const auto filter = [&](std::size_t lane) -> auto& { return *filters_[first + lane]; };
      const auto plot = [&](std::size_t lane) -> auto& { return plots_[first + lane]; };
      Unzip(
          formula(Zip<HorizontalFilterOf, Real>(filter), Zip<Observation, Real>(plot), *models[0]),
          &results[first]);
    }
  });
  size_ = 0;
  return std::span(results).first(size);
}

std::span<const GateStatistics<double>> FilterBatch::Compare() {
  return Apply([](const auto& filter, const auto& plot,
                  const TrackModel& model) { return GateStatisticsOf(filter, plot, model); },
               statistics_);
}

std::span<Correction<double>> FilterBatch::Correct() {
  return Apply([](const auto& filter, const auto& plot,
                  const TrackModel& model) { return Corrected(filter, plot, model); },
               corrections_);
}

}  // namespace radartrack
