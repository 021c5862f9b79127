#include "radartrack/core/formats/asterix/encoding/encoder.h"

#include <gmock/gmock.h>

#include <sstream>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"
#include "radartrack/tests/support/tshark.h"

namespace radartrack::test {
namespace {

TEST(AsterixEncoder, EveryProfileReadsBackToWithinItsUnits) {
  const Plot plot{
      .time_s = 300.25, .position = PolarPosition{54321, -10}, .altitude_m = -100, .mode_a = 01234};
  for (const asterix::Profile* profile :
       {&asterix::kCat001Plot, &asterix::kCat001Track, &asterix::kCat010, &asterix::kCat048}) {
    const std::string records =
        EncodeRecord(*profile, plot, kRadarSource) + EncodeRecord(*profile, plot, std::nullopt);
    const Plot read = ReadAsterix(asterix::MakeBlock(profile->category, records)).plots.at(1);
    EXPECT_EQ(read.time_s, 300.25);
    EXPECT_EQ(read.sensor, "7/9");
    EXPECT_NEAR(std::get<PolarPosition>(read.position).range_m, 54321, profile->range_unit_m / 2);
    EXPECT_NEAR(std::get<PolarPosition>(read.position).azimuth_deg, 350, 0.003);
    EXPECT_NEAR(*read.altitude_m, -100, 3.81);
    EXPECT_EQ(read.mode_a, 01234);
  }
}

TEST(AsterixEncoder, KeepsTheFlags) {
  for (const asterix::Profile* profile :
       {&asterix::kCat001Plot, &asterix::kCat001Track, &asterix::kCat010, &asterix::kCat048}) {
    for (int bits = 0; bits < 16; ++bits) {
      const bool reflection = (bits & 4) != 0 && profile != &asterix::kCat010;
      const Plot plot{.position = PolarPosition{1852, 90},
                      .flags = {(bits & 1) != 0, (bits & 2) != 0, reflection, (bits & 8) != 0}};
      const std::string record = EncodeRecord(*profile, plot, kRadarSource);
      EXPECT_EQ(ReadAsterix(asterix::MakeBlock(profile->category, record)).plots.at(0).flags,
                plot.flags);
    }
  }
}

TEST(AsterixWriter, KeepsSacSicNamesAndNumbersTheOthers) {
  std::ostringstream log;
  const auto writer = MakePlotWriter(ChoosePlotFormat(std::nullopt, "x.ast"), {}, log);
  writer->Write(SensorReport{1, "north", 90, 4, GeodeticPoint{45, -90, 12}});
  writer->Write(Plot{1, "20/1", PolarPosition{1852, 90}});
  writer->Write(Plot{2, "mast", CartesianPosition{-5, 6}});
  writer->Write(Plot{3, "north", GeodeticPosition{45, 270}});
  EXPECT_THROW(writer->Write(SensorPose{}), FormatError);

  const AsterixReading reading = ReadAsterix(log.str());
  EXPECT_THAT(reading.reports,
              ElementsAre(SensorReport{1, "255/1", 90, 4, GeodeticPoint{45, -90, 12}}));
  const auto primary = [](Plot plot, std::uint64_t number) {
    plot.number = number;
    plot.source = PlotSource::kPrimary;
    return plot;
  };
  EXPECT_THAT(reading.plots,
              ElementsAre(primary({1, "20/1", PolarPosition{1852, 90}}, 0),
                          primary({2, "255/2", CartesianPosition{-5, 6, {}, {}, true}}, 1),
                          primary({3, "255/1", GeodeticPosition{45, -90}}, 2)));
}

TEST(AsterixEncoder, RefusesAPositionThatDoesNotFit) {
  EXPECT_THAT(
      [] {
        asterix::EncodeBlock({.position = PolarPosition{500'000, 0}}, 1);
      },
      testing::ThrowsMessage<FormatError>(HasSubstr("CAT048 holds only 0 to 474105 m")));
  EXPECT_THROW(asterix::EncodeBlock({.position = CartesianPosition{0, -40'000}}, 1), FormatError);
}

TEST(AsterixEncoder, TsharkReadsOurCat048) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  const Plot plot{.time_s = kRecordingDayS + 100.5,
                  .position = PolarPosition{18520, 90},
                  .altitude_m = 3048,
                  .range_rate_mps = -55,
                  .mode_s = 0xABCDEF,
                  .callsign = "abc123"};
  const TsharkRecord record = DecodeWithTshark({asterix::EncodeBlock(plot, kRadarSource)}).at(0);
  EXPECT_EQ(record.Number("048_140_VALUE"), 100.5);
  EXPECT_EQ(record.Number("048_040_RHO"), 10);
  EXPECT_EQ(record.Number("048_040_THETA"), 90);
  EXPECT_EQ(record.Number("048_090_FL"), 100);
  EXPECT_EQ(record.Number("048_220_VALUE"), 0xABCDEF);
  EXPECT_EQ(record.Text("048_240_VALUE"), "ABC123  ");
}

}  // namespace
}  // namespace radartrack::test
