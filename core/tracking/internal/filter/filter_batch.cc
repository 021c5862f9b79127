#include "radartrack/core/tracking/internal/filter/filter_batch.h"

#include <bit>
#include <utility>

namespace radartrack {

template <typename Result>
std::span<Result> FilterBatch::Apply(auto formula, std::array<Result, kCapacity>& results) {
  InWidestLanes([&]<typename Real>() {
    // Bit i is set while filter i waits.
    for (std::uint32_t waiting = (1U << size_) - 1; waiting != 0;) {
      const TrackModel* model = models_[std::countr_zero(waiting)];
      std::uint32_t alike = 0;
      for (std::size_t i = 0; i < kCapacity; ++i) alike |= (models_[i] == model ? 1U : 0) << i;
      alike &= waiting;
      waiting -= alike;
      while (alike != 0) {
        // Spare lanes repeat the last filter.
        std::array<int, kLaneCount<Real>> places{};
        for (std::size_t lane = 0; lane < places.size(); ++lane, alike &= alike - 1)
          places[lane] = alike != 0 ? std::countr_zero(alike) : places[lane - 1];
        const auto filter = [&](std::size_t lane) -> auto& { return *filters_[places[lane]]; };
        const auto plot = [&](std::size_t lane) -> auto& { return plots_[places[lane]]; };
        Unzip(formula(Zip<HorizontalFilterOf, Real>(filter), Zip<Observation, Real>(plot), *model),
              [&](std::size_t lane) -> auto& { return results[places[lane]]; });
      }
    }
  });
  return std::span(results).first(std::exchange(size_, 0));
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
