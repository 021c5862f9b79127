#include "radartrack/core/tracking/internal/filter/filter_batch.h"

#include <gmock/gmock.h>

#include <array>
#include <bit>
#include <cmath>
#include <random>
#include <vector>

namespace radartrack::test {
namespace {

template <template <typename> typename Of>
FieldsOf<Of, double> Fields(const Of<double>& item) {
  return std::bit_cast<FieldsOf<Of, double>>(item);
}

// Filters that each get a run of plots at uneven times, some at no interval and some far off.
class RandomFilters {
 public:
  RandomFilters(std::size_t count, const TrackModel& model)
      : filters(count, FirstFilter(0, {}, {900, 0, 400}, model)), plots(count) {}

  void DrawPlots(bool second) {
    for (std::size_t i = 0; i < filters.size(); ++i) {
      const double interval_s = random_() % 8 == 0 ? 0 : std::pow(10, 2 * Signed());
      plots[i] = {.time_s = filters[i].time_s + interval_s,
                  .position_m = filters[i].position +
                                std::pow(30, 1 + Signed()) * Vector2{Signed(), Signed()},
                  .line_of_sight = Direction(180 * Signed()),
                  .along_variance_m2 = std::pow(30, 2 + Signed()),
                  .across_variance_m2 = std::pow(30, 2 + Signed()),
                  .outlier_variance = 2.0 + i % 3,
                  .is_second = static_cast<double>(second && i % 2 == 0),
                  .same_sensor = static_cast<double>(random_() % 4 != 0),
                  .has_range_rate = static_cast<double>(random_() % 4 == 0)};
    }
  }

  std::vector<HorizontalFilter> filters;
  std::vector<Observation<double>> plots;

 private:
  double Signed() { return std::uniform_real_distribution<double>(-1, 1)(random_); }

  std::mt19937 random_{1};
};

// The batch uses the widest lanes of this machine, so two are tried by hand.
Correction<double> CorrectedInTwoLanes(const HorizontalFilter& filter,
                                       const Observation<double>& plot, const TrackModel& model) {
  std::array<Correction<double>, 2> corrections;
  Unzip(Corrected(Zip<HorizontalFilterOf, TwoLanes>([&](std::size_t) -> auto& { return filter; }),
                  Zip<Observation, TwoLanes>([&](std::size_t) -> auto& { return plot; }), model),
        [&](std::size_t lane) -> auto& { return corrections.at(lane); });
  return corrections[1];
}

void ExpectLanesToAgree(std::size_t count, const Settings& settings) {
  RandomFilters run(count, settings.Of(Motion::kAir));
  // Most neighbours share a class, and so their lanes.
  const auto model = [&](std::size_t i) -> auto& {
    return settings.Of(i == 5 ? Motion::kAgile : Motion::kAir);
  };
  FilterBatch batch;
  const auto fill = [&] {
    for (std::size_t i = 0; i < count; ++i) batch.Add(run.filters[i], run.plots[i], model(i));
  };
  for (int round = 0; round < 30; ++round) {
    run.DrawPlots(round == 0);
    fill();
    const auto statistics = batch.Compare();
    fill();
    const auto corrections = batch.Correct();
    ASSERT_EQ(corrections.size(), count);
    for (std::size_t i = 0; i < count; ++i) {
      const Correction<double> alone = Corrected(run.filters[i], run.plots[i], model(i));
      ASSERT_EQ(Fields(statistics[i]),
                Fields(GateStatisticsOf(run.filters[i], run.plots[i], model(i))));
      ASSERT_EQ(Fields(corrections[i]), Fields(alone));
      ASSERT_EQ(Fields(CorrectedInTwoLanes(run.filters[i], run.plots[i], model(i))), Fields(alone));
      run.filters[i] = alone.filter;
    }
  }
}

TEST(FilterBatch, OneLaneTwoAndTheWidestGiveTheSameNumbers) {
  for (std::size_t kind = 0; kind < kFilterKindNames.size(); ++kind) {
    for (TrackerOptions options : {TrackerOptions{}, TrackerOptions{.tracking_index = 0.5},
                                   TrackerOptions{.adaptive = false}}) {
      options.filter = static_cast<FilterKind>(kind);
      for (const std::size_t count : {std::size_t{1}, std::size_t{7}, FilterBatch::kCapacity}) {
        SCOPED_TRACE(testing::Message() << count << " of " << kFilterKindNames[kind]);
        ExpectLanesToAgree(count, Settings(options));
      }
    }
  }
}

}  // namespace
}  // namespace radartrack::test
