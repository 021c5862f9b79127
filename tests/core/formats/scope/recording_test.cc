#include "radartrack/core/formats/scope/recording.h"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <map>

#include "radartrack/core/formats/scope/picture_json.h"

namespace radartrack {
namespace {

TrackUpdate RecordedUpdate(double time_s, std::uint64_t id,
                           TrackStatus status = TrackStatus::kConfirmed) {
  return {.time_s = time_s,
          .track_id = id,
          .status = status,
          .ever_confirmed = status != TrackStatus::kTentative,
          .position_m = {1e5 * std::sin(time_s + id), 1e5 * std::cos(time_s * id), 0}};
}

std::size_t BytesOf(const ThinnedUpdates& updates) {
  std::size_t bytes = 0;
  for (const auto& entry : updates.entries()) bytes += entry.json.size();
  return bytes;
}

TEST(PictureJson, WritesARowInTheOrderThatThePageReads) {
  TrackUpdate update{.time_s = 1700000000.1254,
                     .track_id = 7,
                     .status = TrackStatus::kConfirmed,
                     .frame = "20/129",
                     .position_m = {1234.56, -7.04, 3000},
                     .velocity_mps = {100.126, -2, 5},
                     .has_height = true,
                     .plot = 0,
                     .plot_position_m = {1230, -9},
                     .mode_a = 07700,
                     .callsign = "A\"B",
                     .plot_count = 3,
                     .length_m = 120.4,
                     .width_m = 18.5,
                     .orientation_deg = 45.2,
                     .mmsi = 235000001,
                     .target_class = Motion::kSea,
                     .class_probability = 0.93,
                     .labels = {{"a", "b"}}};
  update.covariance(0, 0) = 100;
  update.covariance(0, 1) = std::numeric_limits<double>::quiet_NaN();
  update.covariance(1, 1) = 25;
  update.health = {.line_of_sight_deg = 90.33,
                   .along = {-4.567, 12, 0.25, {0.5, 0.17, 0.06}},
                   .gate_sigmas = 4,
                   .existence_probability = 0.9994,
                   .hits = 12};
  std::string json;
  AppendUpdateJson(update, json);
  EXPECT_EQ(json,
            R"([1700000000.125,7,"confirmed","20/129",1234.6,-7,100.13,-2,[1230,-9],[3000,5],null,)"
            R"("A\"B",4032,null,[100,null,25],90.3,[-4.57,12,0.25,0.5,0.17,0.06],[0,0,0,0,0,0],)"
            R"(4,0.999,12,0,"",3,235000001,[120,18.5,45],"sea",0.93,null,[["a","b"]]])");
}

TEST(ThinnedPlots, ThinTheCommonestFateAndKeepARareOneWhole) {
  ThinnedPlots plots(1000);
  for (std::uint64_t number = 0; number < 10'000; ++number) {
    plots.Add({.plot = number,
               .fate = number % 50 == 0 ? Fate::kReflection : Fate::kTracked,
               .position_m = Vector2()},
              0);
  }
  EXPECT_EQ(std::ranges::count(plots.entries(), Fate::kReflection, &ThinnedPlots::Entry::fate),
            200);
  EXPECT_NEAR(plots.entries().size(), 200 + 9800.0 / 16, 30);
  EXPECT_EQ(plots.DescribeThinning(), "1 in 16 tracked plots");
}

TEST(PictureJson, GivesEachSensorsTimingAndBiases) {
  const SensorStatus sensor{.config = {.range_bias_m = 400},
                            .state = SensorState::kLate,
                            .lag_s = 3.256,
                            .plots_late = 7,
                            .range_bias_m = BiasEstimate{402.3, 12.4}};
  std::string json;
  AppendStatusJson({.sensors = {sensor}}, json);
  for (const char* part : {R"("state":"late")", R"("lag_s":3.26)", R"("plots_late":7)",
                           R"("range_bias_m":[400,402,12])", R"("time_bias_s":[null,null,null])"}) {
    EXPECT_THAT(json, testing::HasSubstr(part));
  }
}

TEST(ThinnedUpdates, KeepsEverythingThatFits) {
  ThinnedUpdates updates(10'000);
  for (const auto status : {TrackStatus::kTentative, TrackStatus::kConfirmed, TrackStatus::kLost,
                            TrackStatus::kDeleted}) {
    updates.Add(RecordedUpdate(5, 1, status), 0);
  }
  EXPECT_EQ(updates.entries().size(), 4);
  EXPECT_FALSE(updates.thinning().tentative);
}

TEST(ThinnedUpdates, GivesUpTentativeTracksFirst) {
  ThinnedUpdates updates(20'000);
  for (int second = 0; second < 100; ++second) {
    updates.Add(RecordedUpdate(second, 1), 0);
    updates.Add(RecordedUpdate(second, 2 + second, TrackStatus::kTentative), 0);
  }
  EXPECT_EQ(updates.entries().size(), 100);
  EXPECT_EQ(updates.thinning().interval_s, 0);
}

TEST(ThinnedUpdates, SpacesLongTracksEvenlyFromStartToEnd) {
  ThinnedUpdates updates(20'000);
  for (int second = 0; second < 4096; ++second) {
    for (const int id : {1, 2, 3}) updates.Add(RecordedUpdate(second, id), 0);
  }
  EXPECT_LE(BytesOf(updates), 20'000);
  const double interval_s = updates.thinning().interval_s;
  ASSERT_EQ(updates.entries().size(), 3 * 4096 / interval_s);
  std::map<std::uint64_t, int> seen;
  for (const auto& entry : updates.entries()) {
    EXPECT_EQ(entry.time_s, seen[entry.track_id]++ * interval_s);
  }
}

TEST(ThinnedUpdates, SamplesShortTracksAndEndsEachThatItShows) {
  ThinnedUpdates updates(20'000);
  for (int id = 1; id <= 5000; ++id) {
    updates.Add(RecordedUpdate(id, id), 0);
    updates.Add(RecordedUpdate(id + 0.5, id, TrackStatus::kDeleted), 0);
  }
  EXPECT_LE(BytesOf(updates), 20'000);
  std::map<std::uint64_t, int> open;
  for (const auto& entry : updates.entries()) open[entry.track_id] += entry.ends ? -1 : 1;
  EXPECT_EQ(open.size(), 5000 / updates.thinning().track_stride);
  EXPECT_THAT(open, testing::AllOf(testing::SizeIs(testing::Gt(20)),
                                   testing::Each(testing::Pair(testing::_, 0))));
}

TEST(Recording, FitsItsSizeAndSaysWhatItLeftOut) {
  Recording recording(30'000);
  for (int second = 0; second < 20'000; ++second) {
    recording.Add(RecordedUpdate(second, 1 + second % 4));
    if (second % 10 == 0) recording.Add(SceneStatus{.time_s = second});
    if (second == 100) {
      EXPECT_EQ(recording.DescribeThinning(), "");
    }
  }
  const std::string packed = recording.Pack("</script>", {{"Log", "<!--"}});
  EXPECT_LE(packed.size(), 30'000);
  EXPECT_EQ(packed.find_first_of("<>&"), std::string::npos);
  EXPECT_THAT(recording.DescribeThinning(), testing::HasSubstr("one update of a track in each"));
}

}  // namespace
}  // namespace radartrack
