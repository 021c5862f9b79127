// Tables as people keep them: in another order, with unused columns, or as a service exports them.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> TimesOfPlots(const LogReading& reading) {
  EXPECT_EQ(reading.error, "");
  std::vector<double> times_s;
  times_s.reserve(reading.plots.size());
  for (const Plot& plot : reading.plots) times_s.push_back(plot.time_s);
  return times_s;
}

bool IsSorted(const std::string& table, const LogOptions& options = {}) {
  return std::ranges::is_sorted(TimesOfPlots(ReadWholeLog(table, {}, options)));
}

// A table of `rows` rows, whose time and ship are functions of the row.
std::string Ships(int rows, const auto& time_s, const auto& ship) {
  std::string table = "time_s,latitude_deg,longitude_deg,mmsi\n";
  for (int i = 0; i < rows; ++i)
    table += fmt::format("{},50,1,{}\n", time_s(i), 235000000 + ship(i));
  return table;
}

TEST(RowOrder, ATableSortedByShipIsSortedByTimeAndKeepsItsNumbers) {
  const auto reading = ReadWholeLog(Ships(
      18000, [](int i) { return i % 6000; }, [](int i) { return i / 6000; }));
  ASSERT_TRUE(std::ranges::is_sorted(TimesOfPlots(reading)));
  ASSERT_EQ(reading.plots.size(), 18000);
  EXPECT_EQ(reading.plots[1].number, 6000);
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("in order of target")));
}

TEST(RowOrder, SoIsOneThatIsNewestFirstOrShuffled) {
  std::mt19937 random(1);
  EXPECT_TRUE(IsSorted(Ships(
      9000, [](int i) { return 9 - std::floor(i / 3.0) * 0.001; }, [](int i) { return i % 3; })));
  EXPECT_TRUE(IsSorted(Ships(
      500, [&](int) { return random() % 3600; }, [](int i) { return i % 7; })));
  EXPECT_TRUE(IsSorted(Ships(
      200, [](int i) { return 1.7e9 + (i + 100) % 200; }, [](int) { return 0; })));
}

TEST(RowOrder, AClockThatRestartsIsLeftToTheTrackerUnlessAsked) {
  for (const int ships : {1, 3}) {
    const std::string table = Ships(
        300, [](int i) { return i % 100; }, [&](int i) { return i % ships; });
    EXPECT_FALSE(IsSorted(table));
    EXPECT_TRUE(IsSorted(table, {.table = {.sort = true}}));
  }
}

TEST(RowOrder, AMovingSensorsVelocityComesFromItsSortedPoses) {
  std::string table = "time_s,range_m,azimuth_deg,own_x_m,own_y_m\n";
  for (int t = 9; t >= 0; --t) table += fmt::format("{},100,0,{},0\n", t, 5 * t);
  const auto inputs = ReadWholeLog(table).inputs;
  ASSERT_EQ(inputs.size(), 20);
  EXPECT_EQ(std::get<SensorPose>(inputs[18]).time_s, 9);
  EXPECT_DOUBLE_EQ(std::get<SensorPose>(inputs[18]).velocity_mps.x, 5);
}

TEST(ZeroColumns, GiveWayToThoseThatAreFilled) {
  const auto placed = ReadWholeLog("time_s,range_m,azimuth_deg,x_m,y_m\n1,0,0.0,3,4\n2,0,0,3,5\n");
  EXPECT_EQ(std::get<CartesianPosition>(placed.plots.at(1).position).y_m, 5);
  EXPECT_THAT(placed.warnings, Contains(HasSubstr("\"range_m\" is all zero")));
  EXPECT_THAT(TimesOfPlots(ReadWholeLog("frame,timestamp,x_m,y_m\n0,0,1,1\n2,0,1,1\n", {},
                                        {.table = {.scan_period_s = 0.5}})),
              ElementsAre(0, 1));
  EXPECT_THAT(TimesOfPlots(ReadWholeLog("ts,time,x_m,y_m\n0,00:00:07,1,1\n")), ElementsAre(7));
}

TEST(ZeroColumns, StayWhereZeroIsTheTruth) {
  const auto ahead = ReadWholeLog("time_s,range_m,azimuth_deg,x_m,y_m\n1,4,0,0,4\n2,5,0,0,5\n");
  EXPECT_EQ(std::get<PolarPosition>(ahead.plots.at(1).position).range_m, 5);
  EXPECT_THAT(TimesOfPlots(ReadWholeLog("frame,time_s,x_m,y_m\n7,0,1,1\n7,0,2,1\n")),
              ElementsAre(0, 0));
}

TEST(KnownExport, MarineCadastresNegativeCoursesAreMended) {
  const auto plots = ReadWholeLog(
                         "MMSI,BaseDateTime,LAT,LON,SOG,COG\n"
                         "367000140,2020-06-30T00:00:00,40.6,-74,10,-60.6\n"
                         "367000140,2020-06-30T00:01:00,40.6,-74,10,-49.6\n")
                         .plots;
  EXPECT_EQ(plots.at(0).time_s, 1593475200);
  EXPECT_EQ(plots.at(0).reported_course_deg, 349);
  EXPECT_EQ(plots.at(1).reported_course_deg, std::nullopt);
}

TEST(KnownExport, TheDanishAuthoritysDayComesFirst) {
  const auto reading = ReadWholeLog(
      "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,SOG,COG,Heading,Name\n"
      "01/02/2024 08:00:00,Class A,219000001,55.1,11.2,8,90,91,KAREN\n"
      "01/02/2024 08:00:01,Class A,219000002,91.000000,0.0,,,,\n");
  EXPECT_THAT(TimesOfPlots(reading), ElementsAre(1706774400));
  EXPECT_EQ(reading.plots.at(0).name, "KAREN");
  EXPECT_TRUE(reading.lost.empty());
}

TEST(KnownExport, Flightradar24HasItsPositionInOneCellAndNoAddress) {
  constexpr std::string_view kFlights =
      "Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction\n"
      "1704180175,2024-01-02T07:22:55Z,AB1,\"42.5,-141.25\",1000,0,73\n"
      "1704180176,2024-01-02T07:22:56Z,AB2,\"42.5,-141.25\",1000,0,73\n";
  const auto plots = ReadWholeLog(kFlights).plots;
  EXPECT_EQ(std::get<GeodeticPosition>(plots.at(0).position), (GeodeticPosition{42.5, -141.25}));
  EXPECT_EQ(plots.at(0).altitude_m, 304.8);
  EXPECT_NE(plots.at(0).non_icao_address, plots.at(1).non_icao_address);
  EXPECT_EQ(ReadWholeLog(kFlights, {"altitude=Altitude:m"}).plots.at(0).altitude_m, 1000);
}

}  // namespace
}  // namespace radartrack::test
