// ADS-B, multilateration and system tracks. The bytes are spelt out from the specifications.

#include <gmock/gmock.h>

#include "radartrack/tests/core/formats/asterix/fixtures.h"
#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

// Each is aircraft ABCDEF at 45 N, 90 W and flight level 100, at 100.5 s.
std::string EarlyAdsB(std::string_view position) {
  return Spelt(
      21, "fba110 0709 0228 003240" + std::string(position) + "abcdef 0008 08 0190 0420f1cb3820");
}
std::string AdsB023() { return EarlyAdsB("200000 c00000"); }
std::string AdsB026() { return EarlyAdsB("00800000 ff000000"); }
std::string AdsB2(const std::string& quality = "0114 12", const std::string& descriptor = "00") {
  return Spelt(21, "cb113b4180 0709" + descriptor + "003240 10000000 e0000000 abcdef" + quality +
                       "0fc0 0190 03 0420f1cb3820");
}
std::string Multilateration() {
  return Spelt(20,
               "e9ad08 0709 4100 003240 0003e9 fffffe 0fc0 0190 abcdef 000420f1cb3820"
               "40 001c 0004 0000");
}

std::optional<double> SigmaOf(const Plot& plot) {
  return std::get<GeodeticPosition>(plot.position).sigma_position_m;
}

TEST(Cat021, TellsItsEditionsApart) {
  for (const std::string& block : {AdsB023(), AdsB026(), AdsB2()}) {
    const Plot plot = ReadAsterix(block).plots.at(0);
    const auto& position = std::get<GeodeticPosition>(plot.position);
    EXPECT_EQ(plot.time_s, 100.5);
    EXPECT_EQ(position.latitude_deg, 45);
    EXPECT_EQ(position.longitude_deg, -90);
    EXPECT_NEAR(*position.sigma_position_m, 4.085, 0.001) << "95% within 10 m";
    EXPECT_DOUBLE_EQ(*plot.altitude_m, 3048);
    EXPECT_EQ(plot.mode_s, 0xABCDEFU);
    EXPECT_EQ(plot.callsign, "ABC123");
    EXPECT_EQ(plot.source, PlotSource::kAdsB);
    EXPECT_EQ(plot.flags, TargetFlags{.spi = true});
  }
}

TEST(Cat021, DoesNotTakeOneOddBlockForAnotherEditionButFollowsAChange) {
  std::string log;
  for (int i = 0; i < 20; ++i) log += i == 5 || i >= 10 ? AdsB023() : AdsB026();
  EXPECT_THAT(ReadAsterix(log).lost, ElementsAre(Pair("damaged blocks", 1 + 3)));
}

TEST(Cat021, TakesTheUsersWordOnTheEdition) {
  LogOptions options{.asterix = {.decoding = {.cat021_edition = asterix::Cat021Edition::k024}}};
  EXPECT_EQ(ReadWholeLog(AdsB026(), {}, options).plots.size(), 1U);
  EXPECT_THAT(ReadWholeLog(AdsB023(), {}, options).lost, ElementsAre(Pair("damaged blocks", 1)));
}

TEST(Cat021, UsesTheUncertaintyCategoryOnlyOnTheLinksFirstVersion) {
  EXPECT_NEAR(*SigmaOf(ReadAsterix(AdsB2("0f00 02")).plots.at(0)), 92.6 / 2.4477, 0.01);
  EXPECT_EQ(SigmaOf(ReadAsterix(AdsB2("0f00 12")).plots.at(0)), std::nullopt);
}

TEST(Cat021, LeavesOutAPositionThatTheStationDoubts) {
  const AsterixReading reading = ReadAsterix(AdsB2("0114 12", "010308"));
  EXPECT_THAT(reading.plots, IsEmpty());
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports whose position failed a check", 1)));
}

TEST(Cat021, GivesTheGroundVectorUnlessItIsBeyondItsRange) {
  const auto plot_with = [](const std::string& vector) {
    return ReadAsterix(Spelt(21, "cb110108 0709 00 003240 10000000 e0000000 abcdef" + vector))
        .plots.at(0);
  };
  EXPECT_EQ(plot_with("0800 4000").reported_speed_mps, 1852.0 / 8);
  EXPECT_EQ(plot_with("0800 4000").reported_course_deg, 90);
  EXPECT_EQ(plot_with("ffff 4000").reported_speed_mps, std::nullopt);
}

TEST(Cat062, AsInputGivesItsVelocityAndNoPositionFromAFlightPlan) {
  const AsterixReading reading = Decoded(62,
                                         "9b0c 0709 003240 00800000 ff000000 0000 fe70 0001 00"
                                         "990c 0709 003240 00800000 ff000000 0002 0101010102");
  ASSERT_EQ(reading.plots.size(), 1);
  EXPECT_EQ(reading.plots[0].reported_speed_mps, 100);
  EXPECT_EQ(reading.plots[0].reported_course_deg, 180);
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports without a measured position", 1)));
}

TEST(Cat020, GivesAPlotFromItsSystemsReferencePoint) {
  const AsterixReading reading =
      ReadAsterix(Spelt(19, "e1c0 0709 02 003200 10000000 e0000000 00cc") + Multilateration());
  EXPECT_THAT(reading.reports,
              ElementsAre(SensorReport{100, "7/9", {}, {}, GeodeticPoint{45, -90, 51}}));
  EXPECT_THAT(reading.plots, ElementsAre(Plot{.time_s = 100.5,
                                              .sensor = "7/9",
                                              .position = CartesianPosition{500.5, -1, {}, 5, true},
                                              .altitude_m = 400 * (25 * 0.3048),
                                              .mode_a = 07700,
                                              .mode_s = 0xABCDEF,
                                              .callsign = "ABC123",
                                              .number = 0,
                                              .source = PlotSource::kMultilateration}));
}

TEST(Cat020, TakesItsAccuracyFromTheExpansionFieldIfItem500HasNone) {
  const auto sigma_m = [](const std::string& item_500, const std::string& expansion) {
    const std::string record = "e9010904 0709 4100 003240 0003e9 fffffe" + item_500 + expansion;
    const Plot plot = ReadAsterix(Spelt(20, record)).plots.at(0);
    return std::get<CartesianPosition>(plot.position).sigma_position_m;
  };
  const std::string unstated = "40 0000 0000 0000";
  const std::string cartesian = "0f 80 c0 000100020003 0038 0008 0000";
  EXPECT_EQ(sigma_m(unstated, cartesian), 10);
  EXPECT_EQ(sigma_m("40 001c 0004 0000", cartesian), 5);
  EXPECT_THAT(sigma_m(unstated, "09 80 10 000a 000a 0000"),
              testing::Optional(testing::DoubleNear(5.96, 0.01)));
  EXPECT_EQ(sigma_m(unstated, "05 80 40 0038"), std::nullopt);  // It is cut short.
}

TEST(Cat062, AsInputGivesMeasuredTracksAndNotCoastingOrEndedOnes) {
  const AsterixReading reading =
      Decoded(62,
              "990d230c 0709 003240 00800000 ff000000 0001 4180 0190 40 41424331323320"
              "010003 020004 80 000e 0002"
              "990c 0709 003240 00800000 ff000000 0002 01010180"
              "990c 0709 003240 00800000 ff000000 0003 0140");
  EXPECT_THAT(reading.plots, ElementsAre(Plot{.time_s = 100.5,
                                              .sensor = "7/9",
                                              .position = GeodeticPosition{45, -90, 5},
                                              .altitude_m = 400 * (25 * 0.3048),
                                              .callsign = "ABC123",
                                              .number = 0,
                                              .source = PlotSource::kSystemTrack,
                                              .flags = {.simulated = true, .spi = true}}));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports of no detection", 2)));
}

std::vector<std::string> SensorsOf(const std::vector<Plot>& plots) {
  std::vector<std::string> sensors;
  sensors.reserve(plots.size());
  for (const Plot& plot : plots) sensors.push_back(plot.sensor);
  return sensors;
}

TEST(SensorNames, ARadarKeepsItsIdWhenOtherKindsShareIt) {
  const AsterixReading reading =
      ReadAsterix(AdsB2() + Multilateration() + PlotBlock(asterix::kCat048, 101));
  EXPECT_THAT(SensorsOf(reading.plots), ElementsAre("7/9/ads-b", "7/9/mlat", "7/9"));
  EXPECT_THAT(reading.warnings, IsEmpty());
}

TEST(SensorNames, AreSharedByLogsAndAChangeIsAnnounced) {
  const LogOptions options{
      .asterix = {.decoding = {.names = std::make_shared<asterix::SensorNames>()}}};
  std::vector<std::string> warnings;
  ReadReport report([&](std::string_view warning) { warnings.emplace_back(warning); });
  const std::string ads_b = AdsB2() + AdsB2();
  const auto log = OpenLog(MemorySource(ads_b), options, report);
  Input input;
  ASSERT_TRUE(log->Next(input));
  EXPECT_EQ(std::get<Plot>(input).sensor, "7/9");
  EXPECT_EQ(ReadWholeLog(Multilateration(), {}, options).plots.at(0).sensor, "7/9");
  ASSERT_TRUE(log->Next(input));
  EXPECT_EQ(std::get<Plot>(input).sensor, "7/9/ads-b");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("is 7/9/ads-b from now on")));
}

TEST(AsterixBlock, OfACategoryThatTheUserSkipsIsNeitherReadNorDamaged) {
  LogOptions options;
  options.asterix.decoding.skipped_categories.set(21);
  const LogReading reading = ReadWholeLog(
      Multilateration() + AdsB2() + Spelt(21, "c0 0709 00") + Multilateration(), {}, options);
  EXPECT_THAT(SensorsOf(reading.plots), ElementsAre("7/9", "7/9"));
  EXPECT_THAT(reading.lost, IsEmpty());
}

}  // namespace
}  // namespace radartrack::test
