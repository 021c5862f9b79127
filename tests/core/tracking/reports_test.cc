// Targets that name themselves, by ADS-B or AIS.

#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <random>
#include <set>

#include "radartrack/core/geometry/local_frame.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

using enum TrackStatus;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::uint32_t kShip = 235'000'001;

Plot Adsb(double time_s, Vector2 at_m, std::uint32_t address = 0xA) {
  return {.time_s = time_s,
          .sensor = "adsb",
          .position = CartesianPosition{at_m.x, at_m.y},
          .mode_s = address,
          .source = PlotSource::kAdsB};
}

Plot Ais(double time_s, Vector2 at_m, std::uint32_t mmsi = kShip) {
  return {.time_s = time_s,
          .sensor = "ais",
          .position = CartesianPosition{at_m.x, at_m.y},
          .mmsi = mmsi};
}

Vector2 Ferry(double time_s) { return {8 * time_s, 2000}; }

// Adds `plot_at(t)` for each t from `from_s` up to but not including `to_s`, and keeps time's
// order.
void Add(std::vector<Plot>& plots, int from_s, int to_s, int step_s,
         const std::function<Plot(double)>& plot_at) {
  for (int t = from_s; t < to_s; t += step_s) plots.push_back(plot_at(t));
  std::ranges::stable_sort(plots, {}, &Plot::time_s);
}

std::vector<Plot> Flight(int from_s, int to_s) {
  std::vector<Plot> plots;
  Add(plots, from_s, to_s, 1, [](double t) { return Adsb(t, Airliner(t)); });
  return plots;
}

double SpeedOf(const TrackUpdate& update) { return Length(Horizontal(update.velocity_mps)); }

double WorstSpeedError(const TrackerRun& run, double speed_mps, double from_s) {
  double worst = 0;
  for (const TrackUpdate& update : run.updates) {
    if (update.time_s >= from_s) worst = std::max(worst, std::abs(SpeedOf(update) - speed_mps));
  }
  return worst;
}

const TrackUpdate& First(const TrackerRun& run, std::uint64_t id, TrackStatus status) {
  return run.updates.at(std::ranges::find_if(run.updates,
                                             [&](const TrackUpdate& update) {
                                               return update.track_id == id &&
                                                      update.status == status;
                                             }) -
                        run.updates.begin());
}

TEST(Reports, AWildPositionIsSetAsideWithItsFate) {
  std::vector<Plot> plots = Flight(0, 60);
  plots[30] = Adsb(30, Airliner(30) + Vector2{0, 5000});
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1));
  EXPECT_LT(WorstSpeedError(run, 200, 10), 2);
  EXPECT_EQ(run.counters().plots_by_fate[Fate::kWild], 1);
  const auto wild = std::ranges::find(run.assignments, 30, &Assignment::plot);
  EXPECT_THAT(wild->reason, HasSubstr("wild position under the address of track 1"));
}

TEST(Reports, AHardTurnIsNoWildPosition) {
  std::vector<Plot> plots = Flight(0, 30);
  Add(plots, 30, 60, 1, [](double t) {  // 3 g.
    const Vector2 turned = Direction(8.4 * (t - 30));
    return Adsb(t, Airliner(30) + 1364 * Vector2{turned.x, 1 - turned.y});
  });
  TrackerRun run({});
  EXPECT_EQ(run.Play(plots).Last(1).health.hits, 60);
  EXPECT_EQ(run.counters().plots_by_fate[Fate::kTracked], 60);
}

TEST(Reports, ARunOfWildPositionsMovesTheTrack) {
  std::vector<Plot> plots = Flight(0, 30);
  Add(plots, 30, 60, 1, [](double t) { return Adsb(t, Airliner(t) + Vector2{0, 30e3}); });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1));
  const auto moved =
      std::ranges::find(run.updates, ResetReason::kMoved,
                        [](const TrackUpdate& update) { return update.health.reset_reason; });
  ASSERT_NE(moved, run.updates.end());
  EXPECT_EQ(moved->time_s, 32);
  EXPECT_NEAR(moved->position_m.y, 50e3, 50);
  EXPECT_LT(WorstSpeedError(run, 200, 10), 20);
}

TEST(Reports, AShipThatReportsSeldomIsNotRobbedByAQuickerOneWithItsMmsi) {
  std::vector<Plot> plots;
  Add(plots, 0, 1500, 180, [](double t) { return Ais(t, {0, -30e3 + t / 1000}); });
  Add(plots, 545, 1500, 5, [](double t) { return Ais(t, Ferry(t)); });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_NEAR(run.Last(1).position_m.y, -30e3, 10);
  EXPECT_LT(First(run, 2, kConfirmed).time_s, 570);
}

TEST(Reports, TwoShipsWithOneMmsiStayTwoAsTheyCross) {
  std::vector<Plot> plots;
  Add(plots, 0, 1200, 10, [](double t) { return Ais(t, {4 * t, 4 * (t - 600)}); });
  Add(plots, 3, 1200, 10, [](double t) { return Ais(t, {4 * t + 100, 4 * (600 - t)}); });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_GT(run.Last(1).position_m.y, 2000);
  EXPECT_LT(run.Last(2).position_m.y, -2000);
}

TEST(Reports, TwoAircraftWithOneAddressThatStartTogetherAreTwoOnceTheyPart) {
  for (const Vector2 parting_mps : {Vector2{0, 35}, Vector2{-30, 100}, Vector2{-60, 0}}) {
    const auto second = [&](double t) { return Airliner(t) + Vector2{0, 150} + t * parting_mps; };
    const int apart_s = static_cast<int>(4000 / Length(parting_mps)) + 10;
    std::vector<Plot> plots = Flight(0, 300);
    Add(plots, 0, 299, 1, [&](double t) { return Adsb(t + 0.5, second(t + 0.5)); });
    TrackerRun run({});
    ASSERT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, testing::_));
    const std::uint64_t other_id = *run.ConfirmedIds().rbegin();
    EXPECT_LT(First(run, other_id, kConfirmed).time_s, apart_s);
    for (const auto& path : {std::function(Airliner), std::function(second)}) {
      const auto off_m = [&](std::uint64_t id) {
        return Length(Horizontal(run.Last(id).position_m) - path(run.Last(id).time_s));
      };
      EXPECT_LT(std::min(off_m(1), off_m(other_id)), 50);
    }
  }
}

TEST(Reports, ScatteredPositionsGiveAnAircraftOneTrack) {
  const auto tracks_at_the_end = [](double sigma_m, const SceneConfig& config) {
    std::mt19937 random(1);
    std::normal_distribution<double> noise_m(0, sigma_m);
    std::vector<Plot> plots;
    Add(plots, 0, 300, 1, [&](double t) {
      return Adsb(t, Airliner(t) + Vector2{noise_m(random), noise_m(random)});
    });
    TrackerRun run(config);
    std::set<std::uint64_t> ids;
    for (const TrackUpdate& update : run.Play(plots).updates) {
      if (update.time_s > 100 && update.status == kConfirmed) ids.insert(update.track_id);
    }
    return ids.size();
  };
  EXPECT_EQ(tracks_at_the_end(500, {}), 1);
  EXPECT_EQ(tracks_at_the_end(2000, {.sensors = {{.id = "adsb", .sigma_position_m = 2000}}}), 1);
}

TEST(Reports, TimesCutToMinutesOrCoarsePositionsGiveAShipOneTrack) {
  const std::function<Plot(double)> spoilt[] = {
      [](double t) { return Ais(60 * std::floor(t / 60), Ferry(t)); },
      [](double t) {
        return Ais(t, {111 * std::round(0.05 * t), 111 * std::round(0.02 * t)});
      }};
  for (const auto& plot_at : spoilt) {
    std::vector<Plot> plots;
    Add(plots, 0, 1800, 5, plot_at);
    TrackerRun run({});
    const SceneCounters counters = run.Play(plots).counters();
    EXPECT_EQ(counters.tracks_confirmed + counters.tracks_coasting, 1);
    EXPECT_LE(run.ConfirmedIds().size(), 2);
  }
}

TEST(Reports, AnAircraftWithAnMmsiIsTrackedThoughNoShipIsSoFast) {
  std::vector<Plot> plots;
  Add(plots, 0, 300, 10, [](double t) { return Ais(t, {110 * t, 0}); });
  TrackerRun run({});
  ASSERT_EQ(run.Play(plots).ConfirmedIds().size(), 1);
  EXPECT_NEAR(SpeedOf(run.Last(*run.ConfirmedIds().begin())), 110, 1);
}

TEST(Reports, AShipInAnothersBerthHasItsOwnTrack) {
  std::vector<Plot> plots;
  Add(plots, 0, 600, 60, [](double t) { return Ais(t, {t / 600, 0}); });
  Add(plots, 600, 1200, 60, [](double t) { return Ais(t, {t / 600, 0}, kShip + 1); });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_EQ(run.Last(1).mmsi, kShip);
  EXPECT_EQ(run.Last(1).health.hits, 10);
}

TEST(Reports, ATrackAgesByItsOwnTargetsInterval) {
  std::vector<Plot> plots = Flight(0, 100);
  Add(plots, 0, 300, 30, [](double t) { return Adsb(t, {200 * t, 0}, 0xB); });
  Add(plots, 0, 600, 2, [](double t) { return Adsb(t, {200 * t, -20e3}, 0xC); });
  TrackerRun run({});
  run.Play(plots);
  EXPECT_NEAR(First(run, 1, kLost).time_s, 99 + 5, 2);
  EXPECT_NEAR(First(run, 2, kLost).time_s, 270 + 90, 5);
  EXPECT_THAT(run.Statuses(2), ElementsAre(kConfirmed, kCoasting, kLost));
}

TEST(Reports, ASilentTargetReturnsWithItsIdForAsLongAsTheSettingSays) {
  const auto ids = [](const TrackerOptions& options, int gap_s) {
    std::vector<Plot> plots = Flight(0, 30);
    Add(plots, gap_s, gap_s + 30, 1, [](double t) {
      return Adsb(t, {std::fmod(t, 100) * 150, 0});
    });
    return TrackerRun({options}).Play(plots).ConfirmedIds().size();
  };
  EXPECT_EQ(ids({}, 7000), 1);
  EXPECT_EQ(ids({}, 7400), 2);
  EXPECT_EQ(ids({.max_silent_s = 600}, 1000), 2);
  EXPECT_EQ(ids({.max_lost_s = 600}, 1000), 2);
  EXPECT_EQ(ids({.max_lost_s = 600, .max_silent_s = 2000}, 1000), 1);
}

TEST(Reports, SilentTracksMakeRoomInAFullScene) {
  std::vector<Plot> plots = Flight(0, 30);
  Add(plots, 0, 200, 1, [](double t) { return Adsb(t, {200 * t, 0}, 0xB); });
  for (const std::uint32_t address : {0xC, 0xD})
    Add(plots, 100, 200, 1, [&](double t) { return Adsb(t, {200 * t, 1e3 * address}, address); });
  TrackerRun run({{.max_tracks = 3}});
  EXPECT_EQ(run.Play(plots).ConfirmedIds().size(), 4);
  EXPECT_EQ(run.Last(1).deletion_reason, DeletionReason::kTrackLimit);
}

TEST(Reports, RepeatsOfAnOldPositionGiveNoFalseSpeedAndKeepTheTrackShown) {
  std::vector<Plot> plots = Flight(0, 200);
  for (int t = 51; t < 150; ++t) plots[t] = Adsb(t, Airliner(50));
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).Statuses(1), ElementsAre(kConfirmed));
  EXPECT_LT(WorstSpeedError(run, 200, 10), 2);
  EXPECT_EQ(run.counters().plots_by_fate[Fate::kDuplicate], 99);
}

TEST(Reports, AShipThatStopsDeadIsFoundToBeAtRest) {
  std::vector<Plot> plots;
  Add(plots, 0, 600, 10, [](double t) { return Ais(t, Ferry(std::min(t, 200.0))); });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).Statuses(1), ElementsAre(kConfirmed));
  EXPECT_EQ(run.Last(1).time_s, 590);
  EXPECT_LT(SpeedOf(run.Last(1)), 0.3);
  EXPECT_NEAR(run.Last(1).position_m.x, 1600, 10);
}

TEST(Reports, LateCopiesAndWholeSecondsGiveNoFalseSpeed) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> delay_s(0, 1.5);
  for (const int receivers : {0, 3}) {
    std::vector<Plot> plots;
    for (int i = 0; i < 600; ++i) {
      const double t = 0.47 * i;
      if (receivers == 0) plots.push_back(Adsb(std::floor(t), Airliner(t)));
      for (int copy = 0; copy < receivers; ++copy)
        plots.push_back(Adsb(t + delay_s(random), Airliner(t)));
    }
    std::ranges::stable_sort(plots, {}, &Plot::time_s);
    TrackerRun run({});
    EXPECT_EQ(run.Play(plots).ConfirmedIds().size(), 1);
    EXPECT_LT(WorstSpeedError(run, 200, 20), 12) << receivers;
  }
}

TEST(Reports, AReportedVelocityShowsATurnThatPositionsAloneWouldNot) {
  const LocalFrame map({60, 0});
  std::vector<Plot> plots;
  // So far east of the origin that true north is 9 degrees from the map's.
  for (int t = 0; t <= 600; t += 60) {
    Plot& plot = plots.emplace_back(Ais(t, {}));
    plot.position = GeodeticPosition{60 + 8.0 * t / 111'412, 10};
    plot.reported_speed_mps = 8;
    plot.reported_course_deg = t < 600 ? 0 : 20;
    plot.name = "ISLAND FLYER";
  }
  TrackerRun run({.origin = map.origin()});
  const TrackUpdate& last = run.Play(plots).Last(1);
  EXPECT_NEAR(last.geodetic->course_deg, 20, 4);
  EXPECT_NEAR(std::remainder(run.updates.at(3).geodetic->course_deg, 360), 0, 0.5);
  EXPECT_EQ(last.name, "ISLAND FLYER");
}

TEST(Reports, SpeedsInTheWrongUnitAreNotUsedAndAreWarnedOf) {
  std::vector<Plot> plots;
  Add(plots, 0, 1000, 10, [](double t) {
    Plot plot = Ais(t, Ferry(t));
    plot.reported_speed_mps = 15.6;
    plot.reported_course_deg = 90;
    return plot;
  });
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1));
  EXPECT_LT(WorstSpeedError(run, 8, 100), 0.5);
  EXPECT_EQ(run.Count(Notice::Kind::kSettingDoubted), 1);
  EXPECT_THAT(run.Said(Notice::Kind::kSettingDoubted), HasSubstr("check their units"));
}

SceneConfig Harbour() {
  return {.tracker = {.motion = Motion::kSea},
          .sensors = {{.id = "main", .position_m = Vector3{}, .rotating = true, .scan_period_s = 3},
                      {.id = "ais"}}};
}

TEST(Reports, AnUpdateShowsThatAShipsAisHasGoneDark) {
  std::vector<Plot> plots;
  Add(plots, 0, 600, 3, [](double t) { return PlotOf(t, Ferry(t)); });
  Add(plots, 20, 201, 10, [](double t) { return Ais(t, Ferry(t)); });
  TrackerRun run(Harbour());
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1));
  EXPECT_THAT(run.Statuses(1), ElementsAre(kConfirmed));
  const TrackUpdate& last = run.Last(1);
  EXPECT_EQ(last.mmsi, kShip);
  EXPECT_EQ(last.radar_age_s, 0);
  EXPECT_NEAR(last.ais_age_s.value(), 397, 1);
  EXPECT_EQ(last.ads_b_age_s, std::nullopt);
}

TEST(Reports, AnAntennaAtTheSternGivesNoSecondTrack) {
  std::vector<Plot> plots;
  Add(plots, 0, 600, 3, [](double t) { return PlotOf(t, Ferry(t)); });
  Add(plots, 20, 600, 10, [](double t) { return Ais(t, Ferry(t) - Vector2{100, 0}); });
  EXPECT_THAT(TrackerRun(Harbour()).Play(plots).ConfirmedIds(), ElementsAre(1));
}

TEST(Reports, AnMmsiThatIsHeardElsewhereLeavesTheEchoThatBoreIt) {
  std::vector<Plot> plots;
  Add(plots, 0, 900, 3, [](double t) { return PlotOf(t, Ferry(t)); });
  Add(plots, 20, 101, 10, [](double t) { return Ais(t, Ferry(t)); });
  Add(plots, 600, 900, 10, [](double t) { return Ais(t, {3 * t, -1000}); });
  TrackerRun run(Harbour());
  ASSERT_EQ(run.Play(plots).ConfirmedIds().size(), 2);
  EXPECT_NEAR(run.Last(1).position_m.y, -1000, 10);
  const TrackUpdate& echo = run.Last(*run.ConfirmedIds().rbegin());
  EXPECT_NEAR(echo.position_m.y, 2000, 10);
  EXPECT_EQ(echo.mmsi, std::nullopt);
}

Plot ModeS(double time_s, Vector2 at_m, std::uint32_t address) {
  Plot plot = PlotOf(time_s, at_m);
  plot.mode_s = address;
  return plot;
}

TEST(Reports, ARadarsTrackSurvivesAGarbledAddressAndNeverTakesASecondOne) {
  std::vector<Plot> plots;
  Add(plots, 0, 60, 1, [](double t) {
    return ModeS(t, Airliner(t), t == 20 ? 0xBAD : t < 40 ? 0xA : 0xB);
  });
  TrackerRun run(StaringScene());
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1, 2));
  EXPECT_GE(run.Last(1).health.hits, 40);
  for (const TrackUpdate& update : run.updates)
    EXPECT_EQ(update.mode_s, update.track_id == 1 ? 0xA : 0xB);
}

TEST(Reports, AModeSAddressRejoinsABrokenTrackOnlyWhereItsTargetCouldHaveFlown) {
  for (const auto& [north_m, ids] : {std::pair(-60e3, 1), std::pair(200e3, 2)}) {
    std::vector<Plot> plots;
    Add(plots, 0, 30, 1, [](double t) { return ModeS(t, Airliner(t), 0xA); });
    Add(plots, 330, 400, 1, [y_m = north_m](double t) {
      return ModeS(t, {200 * (350 - t), y_m}, 0xA);
    });
    EXPECT_EQ(TrackerRun(StaringScene()).Play(plots).ConfirmedIds().size(), ids) << north_m;
  }
}

TEST(Reports, AnAddressThatIsNoIcaoOneKeepsItsTrackAndIsNotPublished) {
  std::vector<Plot> plots = Flight(0, 30);
  Add(plots, 200, 230, 1, [](double t) { return Adsb(t, Airliner(t)); });
  for (Plot& plot : plots) plot.non_icao_address = std::exchange(plot.mode_s, {});
  TrackerRun run({});
  EXPECT_THAT(run.Play(plots).ConfirmedIds(), ElementsAre(1));
  EXPECT_EQ(run.Last(1).mode_s, std::nullopt);
}

TEST(Reports, OneReportFromNowhereNeitherPlacesTheSceneNorIsMisplaced) {
  std::vector<Plot> plots = {Ais(0, {}, kShip + 1)};
  plots[0].position = GeodeticPosition{0.001, 0.001};
  Add(plots, 10, 300, 10, [](double t) {
    Plot plot = Ais(t, {});
    plot.position = GeodeticPosition{21.3 + t * 5e-5, -157.9};
    return plot;
  });
  TrackerRun run({});
  ASSERT_EQ(run.Play(plots).ConfirmedIds().size(), 1);
  EXPECT_NEAR(run.tracker.Status().origin->longitude_deg, -157.9, 1e-6);
  EXPECT_EQ(run.counters().plots_rejected, 1);
  EXPECT_THAT(run.Said(Notice::Kind::kPlotDropped), HasSubstr("off its map"));
}

TEST(Reports, EarthCentredCoordinatesDrawAWarningAndGridOnesDoNot) {
  for (const auto& [position, warnings] : {std::pair(CartesianPosition{4184e3, 813e3, 4734e3}, 1),
                                           std::pair(CartesianPosition{500e3, 6360e3, 100}, 0)}) {
    TrackerRun run({});
    EXPECT_EQ(
        run.Play(std::vector{Plot{.position = position}}).Count(Notice::Kind::kSettingDoubted),
        warnings);
  }
}

TEST(Reports, ACheckpointAtAnyMomentChangesNoUpdate) {
  std::vector<Plot> plots;
  Add(plots, 0, 900, 3, [](double t) { return PlotOf(t, Ferry(t)); });
  Add(plots, 0, 900, 10, [](double t) {
    Plot plot = Ais(t, Ferry(t > 100 && t < 140 ? 100 : t) + Vector2{0, t == 300 ? 3e3 : 0});
    plot.reported_speed_mps = 8;
    plot.reported_course_deg = 90;
    plot.name = "FERRY";
    return plot;
  });
  for (const int from_s : {0, 800})
    Add(plots, from_s, from_s + 60, 10, [](double t) { return Ais(t, {5 * t, 0}, kShip + 1); });
  TrackerRun whole(Harbour(), /*tentative=*/true);
  TrackerRun broken(Harbour(), /*tentative=*/true);
  for (const Plot& plot : plots) {
    broken.tracker.Add(plot);
    if (static_cast<int>(plot.time_s) % 20 != 0) continue;
    broken.tracker = Tracker::Restore(Harbour(), broken.Output(true), broken.tracker.Checkpoint());
  }
  EXPECT_EQ(broken.Play({}).updates, whole.Play(plots).updates);
}

}  // namespace
}  // namespace radartrack::test
