// The bytes here are spelt out from the specifications, so they do not depend on our encoder.

#include <gmock/gmock.h>

#include <cmath>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"

namespace radartrack::test {
namespace {

TEST(Cat048, GivesEveryFieldOfAPlot) {
  const AsterixReading reading =
      Decoded(48, "fdc104 0709 003240 a0 0a00 4000 0fc0 0190 abcdef 0420f1cb3820 80 0385");
  ASSERT_EQ(reading.plots.size(), 1U);
  EXPECT_EQ(reading.plots[0], (Plot{.time_s = 100.5,
                                    .sensor = "7/9",
                                    .position = PolarPosition{18520, 90},
                                    .altitude_m = 400 * (25 * 0.3048),
                                    .range_rate_mps = -123,
                                    .mode_a = 07700,
                                    .mode_s = 0xABCDEF,
                                    .callsign = "ABC123",
                                    .number = 0,
                                    .source = PlotSource::kModeS}));
  EXPECT_THAT(reading.read, ElementsAre(Pair("CAT048 records", 1)));
}

TEST(Cat048, MeasuresEveryItemToFindTheNextRecord) {
  const AsterixReading reading = Decoded(
      48,
      "fffffffe 0709 003240 a10100 0a004000 0fc0 0190 fe01020304050607 abcdef 0420f1cb3820"
      "02 1111111111111140 2222222222222260 0001 00010002 00030004 4140 01020304 0302 0000 00000000"
      "0190 c0 0010 01000100020003 0000 00000000000000 00 0000 00 0000 03aabb 02cc"
      "70 003280 20 0100 8000");
  ASSERT_THAT(reading.Times(), ElementsAre(100.5, 101));
  EXPECT_EQ(reading.plots[0].range_rate_mps, 16);
  EXPECT_EQ(reading.plots[1].sensor, "7/9") << "a later record may omit its source";
  EXPECT_EQ(std::get<PolarPosition>(reading.plots[1].position), (PolarPosition{1852, 180}));
}

TEST(Cat048, LeavesOutWhatIsFlaggedInvalidGarbledOrDoubtful) {
  const AsterixReading reading =
      Decoded(48,
              "fd4104 0709 003240 a0 0a004000 8fc0 4190 fc20f1cb3820 80 8010"
              "7c 003240 a0 0a004000 4fc0 8190");
  ASSERT_EQ(reading.plots.size(), 2U);
  for (const Plot& plot : reading.plots) {
    EXPECT_FALSE(plot.mode_a || plot.altitude_m || plot.range_rate_mps);
    EXPECT_EQ(plot.callsign, "");
  }
}

TEST(Cat048, ReadsANegativeFlightLevel) {
  EXPECT_DOUBLE_EQ(*Decoded(48, "f4 0709 003240 40 0a004000 3ffc").plots.at(0).altitude_m, -30.48);
}

TEST(Cat048, TurnsAMeasuredHeightIntoAnElevation) {
  // 10,000 ft at 10 NM, over a sphere.
  const Plot plot = Decoded(48, "f10108 0709 003240 20 0a004000 0190").plots.at(0);
  const double earth_m = 6'371'000;
  const double sine =
      (std::pow(earth_m + 3048, 2) - earth_m * earth_m - 18520.0 * 18520) / (2 * 18520 * earth_m);
  EXPECT_NEAR(*std::get<PolarPosition>(plot.position).elevation_deg,
              std::asin(sine) / kRadiansPerDegree, 0.005);
  EXPECT_FALSE(plot.altitude_m);
}

TEST(Cat048, CountsReportsThatAreNotPlotsAndGivesThemNoNumber) {
  const AsterixReading reading =
      Decoded(48, "f0 0709 003240 00 0a004000  60 003240 40  70 003240 40 0a004000");
  ASSERT_EQ(reading.plots.size(), 1U);
  EXPECT_EQ(reading.plots[0].number, 0U);
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports of no detection", 1),
                                           Pair("reports without a measured position", 1)));
  EXPECT_THAT(reading.lost, IsEmpty());
}

TEST(Cat048, TakesARangeBeyond256MilesFromTheExpansionField) {
  // Alone; after Mode 5 and an echo's score; missing; and in a field that is too short for it.
  const AsterixReading reading = Decoded(48,
                                         "f1010102 0709 003240 4140 ffff4000 05 08 010d80"
                                         "71010102 003240 4140 ffff4000 0b 98 8800 0123 8007 010d80"
                                         "70 003240 4140 ffff4000"
                                         "71010102 003240 4140 ffff4000 04 08 010d");
  ASSERT_EQ(reading.plots.size(), 2U);
  for (const Plot& plot : reading.plots) {
    EXPECT_EQ(std::get<PolarPosition>(plot.position).range_m, 269.5 * 1852);
  }
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports without a measured position", 2)));
}

TEST(Cat048, GivesTheFlagsAndNoAddressForZero) {
  const AsterixReading reading = Decoded(48,
                                         "f180 0709 003240 6180 0a004000 000000"
                                         "70 003240 f4 0a004000"
                                         "710140 003240 40 0a004000 0702"
                                         "710140 003240 22 0a004000 06");
  ASSERT_EQ(reading.plots.size(), 4U);
  EXPECT_EQ(reading.plots[0].mode_s, std::nullopt);
  EXPECT_EQ(reading.plots[0].source, PlotSource::kCombined);
  EXPECT_EQ(reading.plots[0].flags, TargetFlags{.test = true});
  EXPECT_EQ(reading.plots[1].source, PlotSource::kModeSCombined);
  EXPECT_EQ(reading.plots[1].flags, (TargetFlags{.simulated = true, .spi = true}));
  EXPECT_EQ(reading.plots[2].flags, TargetFlags{.reflection = true});
  EXPECT_EQ(reading.plots[3].flags, TargetFlags{.test = true}) << "a field monitor, split";
}

TEST(Cat001, LeavesOutTheRadarsExtrapolations) {
  const AsterixReading reading =
      Decoded(1, "f140 0709 a0 0001 05004000 3240  7140 80 0001 05004000 3280");
  EXPECT_THAT(reading.Times(), ElementsAre(100.5));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("reports of no detection", 1)));
}

TEST(Cat034, GivesMarkersThePeriodAndTheSite) {
  const AsterixReading reading =
      Decoded(34,
              "ef90 0709 01 003200 0200 9c0000000000 840000 01 0801 fff6 200000 c00000"
              "70 02 003280 40");
  EXPECT_THAT(reading.reports,
              ElementsAre(SensorReport{100, "7/9", 0, 4, GeodeticPoint{45, -90, -10}},
                          SensorReport{101, "7/9", 90}));
}

TEST(Cat034, IgnoresASiteThatWasNeverEntered) {
  EXPECT_FALSE(Decoded(34, "e110 0709 01 003200 0000 000000 000000").reports.at(0).site);
}

TEST(Cat001, ReadsPlotAndTrackLayoutsInOneBlock) {
  const AsterixReading reading = ReadAsterix(
      Spelt(2, "d8 0709 01 003200 0280") +
      Spelt(1,
            "fffe 0709 2100 0500 4000 0123 0190 0302 3240 0000 00 00 0000 00000000 0000 02"
            "7fc0 a0 0001 0500 8000 00010002 00030004 0456 0320 3280"));
  EXPECT_THAT(reading.reports, ElementsAre(SensorReport{100, "7/9", 0, 5}));
  ASSERT_THAT(reading.Times(), ElementsAre(100.5, 101));
  EXPECT_EQ(std::get<PolarPosition>(reading.plots[0].position), (PolarPosition{18520, 90}));
  EXPECT_EQ(reading.plots[0].mode_a, 0x123);
  EXPECT_EQ(std::get<PolarPosition>(reading.plots[1].position), (PolarPosition{18520, 180}));
  EXPECT_EQ(reading.plots[1].mode_a, 0x456);
  EXPECT_DOUBLE_EQ(*reading.plots[1].altitude_m, 6096);
}

TEST(Cat001, ReadsFieldsInRandomSequence) {
  const AsterixReading reading = Decoded(1, "c10102 0709 20 02 07 3240 03 05004000");
  ASSERT_THAT(reading.Times(), ElementsAre(100.5));
  EXPECT_EQ(std::get<PolarPosition>(reading.plots[0].position), (PolarPosition{18520, 90}));
}

TEST(Cat002, GivesSectorsAndTheSouthMarker) {
  EXPECT_THAT(Decoded(2, "f0 0709 02 20 003200  50 03 003280").reports,
              ElementsAre(SensorReport{100, "7/9", 45}, SensorReport{101, "7/9", 180}));
}

TEST(Cat010, PrefersPolarThenGeodeticThenCartesian) {
  const AsterixReading reading = Decoded(10,
                                         "fe 0007 01 60 003200 20000000c0000000 03e84000 0001ffff"
                                         "7a 01 20 003200 20000000c0000000 0001ffff"
                                         "730e 01 20 003200 0001ffff 0fc0 abcdef 000420f1cb3820"
                                         "510104 03 003280 00");
  ASSERT_EQ(reading.plots.size(), 3U);
  EXPECT_EQ(std::get<PolarPosition>(reading.plots[0].position), (PolarPosition{1000, 90}));
  EXPECT_EQ(std::get<GeodeticPosition>(reading.plots[1].position), (GeodeticPosition{45, -90}));
  EXPECT_EQ(std::get<CartesianPosition>(reading.plots[2].position),
            (CartesianPosition{.x_m = 1, .y_m = -1, .from_sensor = true}));
  EXPECT_EQ(reading.plots[2].callsign, "ABC123");
  EXPECT_EQ(reading.plots[2].mode_s, 0xABCDEFU);
  EXPECT_THAT(reading.reports, ElementsAre(SensorReport{101, "0/7"}));
}

TEST(AsterixBlock, OfAnotherCategoryIsCounted) {
  const std::string other = Spelt(240, "c0 0709 00");
  const AsterixReading reading = ReadAsterix(other + PlotBlock(asterix::kCat048, 5) + other);
  EXPECT_EQ(reading.plots.size(), 1U);
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("blocks of category 240", 2)));
  EXPECT_THAT(reading.warnings, IsEmpty());
}

TEST(AsterixBlock, MayEndInPadding) {
  EXPECT_EQ(Decoded(48, "f0 0709 003240 40 0a004000 00").plots.size(), 1U);
}

TEST(AsterixBlock, IsDroppedWholeIfOneRecordIsDamaged) {
  const AsterixReading reading = Decoded(48, "f0 0709 003240 40 0a004000  70 003240 40 0a00");
  EXPECT_THAT(reading.plots, IsEmpty());
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("ends inside item 040")));
}

TEST(AsterixBlock, WithoutASourceBelongsToTheOnlyRadarAndIsLostAmongSeveral) {
  const std::string nameless = Spelt(48, "70 003240 40 0a004000");
  const AsterixReading reading = ReadAsterix(
      PlotBlock(asterix::kCat048, 100) + nameless + PlotBlock(asterix::kCat048, 101, 1) + nameless,
      Framing::kBlocks);
  ASSERT_EQ(reading.plots.size(), 3U);
  EXPECT_EQ(reading.plots[1].sensor, "7/9");
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("does not say which radar")));
}

}  // namespace
}  // namespace radartrack::test
