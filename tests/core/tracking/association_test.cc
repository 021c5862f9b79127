#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using enum TrackStatus;
using testing::ElementsAre;

// So far out that a gate is ten times wider than it is deep. The search for plots is a circle, and
// finds many that the gate must refuse.
Vector2 FarAirliner(double time_s) { return {200 * time_s, 200e3}; }

TEST(Association, ALonePlotOutsideTheGateStartsItsOwnTrack) {
  TrackerRun run(StaringScene(), /*tentative=*/true);
  for (int t = 0; t < 20; ++t) run.tracker.Add(PlotOf(t, FarAirliner(t)));
  run.Play(std::vector{PlotOf(20, FarAirliner(20) + Vector2{0, 400})});
  run.tracker.Add(ClockTick{20.9});
  EXPECT_EQ(run.Last(1).status, kCoasting);
  EXPECT_EQ(run.Last(2).plot, 20);
}

TEST(Association, ATrackThatIsDueWaitsForAPlotJustBeyondTheSliceIfItIsInTheGate) {
  SceneConfig config = StaringScene();
  config.sensors[0].rotating = true;
  config.sensors[0].scan_period_s = 4;
  for (const auto& [off_m, status] : {std::pair{0.0, kConfirmed}, std::pair{1000.0, kCoasting}}) {
    TrackerRun run(config);
    for (int t = 0; t < 40; t += 4) run.tracker.Add(PlotOf(t, FarAirliner(t)));
    // The look is due at about 40.12 s, and the tick ends a slice between that and the plot.
    run.tracker.Add(PlotOf(40.2, FarAirliner(40.2) + Vector2{0, off_m}));
    run.tracker.Add(ClockTick{40.15});
    EXPECT_EQ(run.Last(1).status, status) << off_m;
  }
}

TEST(Association, ALonePlotIsGatedOnTheTrackAsAnotherSensorHasLeftIt) {
  SceneConfig config = StaringScene();
  config.sensors.push_back(config.sensors[0]);
  config.sensors[1].id = "other";
  std::vector<Plot> plots = AirlinerPlots(0, 1);
  plots.push_back(PlotOf(1, Airliner(1)));
  // A track of one plot could take this too, but not once the last has shown which way it flies.
  plots.push_back(PlotOf(1.1, Airliner(-1.1), "other"));
  TrackerRun run(config, /*tentative=*/true);
  run.Play(plots);
  EXPECT_EQ(run.Last(1).plot, 1);
  EXPECT_EQ(run.Last(2).plot, 2);
}

Plot AdsbReport(double time_s, Vector2 position_m, std::uint32_t address) {
  return {.time_s = time_s,
          .position =
              CartesianPosition{.x_m = position_m.x, .y_m = position_m.y, .sigma_position_m = 10},
          .mode_s = address,
          .source = PlotSource::kAdsB};
}

// Two aircraft a kilometre apart, which have each reported for half a minute.
std::vector<Plot> TwoEquippedAircraft() {
  std::vector<Plot> plots;
  for (int t = 0; t < 30; ++t) {
    plots.push_back(AdsbReport(t, Airliner(t), 0xA));
    plots.push_back(AdsbReport(t + 0.1, Airliner(t + 0.1) + Vector2{0, 1000}, 0xB));
  }
  return plots;
}

TEST(Association, AReportOutsideItsNamesakesGateGoesToAnotherTrackOnlyIfAllAreSearched) {
  for (const auto& [by_address, taker] : {std::pair(true, 3), std::pair(false, 2)}) {
    std::vector<Plot> plots = TwoEquippedAircraft();
    plots.push_back(AdsbReport(30.1, Airliner(30.1) + Vector2{0, 1000}, 0xA));
    SceneConfig config;
    config.tracker.pair_by_address = by_address;
    TrackerRun run(config, /*tentative=*/true);
    EXPECT_EQ(run.Play(plots).Last(taker).plot, 60) << by_address;
  }
}

TEST(Association, ATrackThatIsPairedByAddressTakesNoSecondReport) {
  std::vector<Plot> plots = TwoEquippedAircraft();
  plots.push_back(AdsbReport(30, Airliner(30) + Vector2{0, 5}, 0xA));
  plots.push_back(AdsbReport(30.01, Airliner(30.01), 0xC));
  TrackerRun run({}, /*tentative=*/true);
  EXPECT_EQ(run.Play(plots).Last(1).plot, 60);
  EXPECT_EQ(run.Last(3).plot, 61);
}

TEST(Association, ReportsThatComeInPairsDoNotLoseTheirTrackInBetween) {
  std::vector<Plot> plots;
  for (int t = 0; t < 30; ++t) {
    for (const double time_s : {1.0 * t, t + 0.1})
      plots.push_back(AdsbReport(time_s, Airliner(time_s), 0xA));
  }
  TrackerRun run({});
  ASSERT_EQ(run.Play(plots).ConfirmedIds().size(), 1);
  EXPECT_THAT(run.Statuses(*run.ConfirmedIds().begin()), ElementsAre(kConfirmed));
  EXPECT_EQ(run.tracker.Status().sensors[0].config.scan_period_s, 0.9);
}

TEST(Association, TwoAircraftWithOneAddressKeepTheirOwnTracks) {
  std::vector<Plot> plots = TwoEquippedAircraft();
  for (Plot& plot : plots) {
    if (std::exchange(plot.mode_s, 0xA) == 0xBU)
      std::get<CartesianPosition>(plot.position).y_m += 50e3;
  }
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_EQ(run.Last(1).health.hits, 30);
  EXPECT_EQ(run.Last(2).health.hits, 30);
}

TEST(Association, PairingByAddressLosesNoAccuracyInACrowdedSky) {
  Scenario scenario = MisalignedLoad(200);
  scenario.duration_s = 80;
  SceneConfig config = SceneConfigFor(scenario);
  const TrackScore paired = ScoreOn(scenario, config);
  config.tracker.pair_by_address = false;
  const TrackScore searched = ScoreOn(scenario, config);
  EXPECT_LE(paired.gospa_m, 1.02 * searched.gospa_m);
  EXPECT_LE(paired.switches, searched.switches + 2);
}

TEST(Association, AFewPlotsFarApartFindTheirTracksAmongHundreds) {
  const auto place_m = [](int target, double time_s) {
    const int row = target / 20;
    return Airliner(time_s) + Vector2{3000.0 * (target % 20), 3000.0 * row};
  };
  TrackerRun run(StaringScene());
  for (int t = 0; t < 10; ++t) {
    for (int target = 0; target < 400; ++target) run.tracker.Add(PlotOf(t, place_m(target, t)));
  }
  // In the corners, so that their outline holds many tracks.
  run.Play(std::vector{PlotOf(10, place_m(0, 10)), PlotOf(10, place_m(19, 10)),
                       PlotOf(10, place_m(380, 10)), PlotOf(10, place_m(399, 10))});
  for (const int id : {1, 20, 381, 400}) EXPECT_EQ(run.Last(id).health.hits, 11) << id;
}

}  // namespace
}  // namespace radartrack::test
