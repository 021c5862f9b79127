#include <gmock/gmock.h>

#include <span>

#include "radartrack/core/formats/text/line_reader.h"
#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view kCleanCsv =
    "time_s,sensor,range_m,azimuth_deg\n1.5,A,1250.5,10.25\n2.5,A,2500,350\n";

std::vector<Plot> CleanPlots() {
  return {{.time_s = 1.5, .sensor = "A", .position = PolarPosition{1250.5, 10.25}, .number = 0},
          {.time_s = 2.5, .sensor = "A", .position = PolarPosition{2500, 350}, .number = 1}};
}

std::string AsUtf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii) {
    bytes += big_endian ? '\0' : letter;
    bytes += big_endian ? letter : '\0';
  }
  return bytes;
}

TEST(PlotCsv, ReadsEveryWayOfSavingAsTheCleanFile) {
  const std::string clean(kCleanCsv);
  const std::string saved[] = {
      clean,
      "\xef\xbb\xbf" + clean,
      "\xff\xfe" + AsUtf16(clean, false),
      "\xfe\xff" + AsUtf16(clean, true),
      AsUtf16(clean, false),
      "time_s;sensor;range_m;azimuth_deg;\r\n1,5;A;1.250,5;10,25;\r\n2,5;A;2.500;350;\r\n",
      "time_s\tsensor\trange_m\tazimuth_deg\r1.5\tA\t1,250.5\t10.25\r2.5\tA\t2 500\t350",
      ("Time, range and bearing\nsep=,\n\n TIME_S , Sensor,\tRange_M,\"azimuth_deg\"\n,,,\n"
       " 1.5 , \"A\" ,1250.5,+10.25\n\n# a comment\n2.5,A,2.5e3,350\n\x1a"),
      "time_s,sensor,range_m,azimuth_deg\n\"1,5\",A,\"1250,5\",\"10,25\"\n\"2,5\",A,2500,350\n",
      "t (ms),Radar,Rho [km],Bearing (\xb0)\n1500,A,1.2505,10.25\n2500,A,2.5,350\n",
      "time,sensor,range,azimuth\ns,,km,deg\n1.5,A,1.2505,10.25\n2.5,A,2.5,350\n",
      "# time_s sensor range_m azimuth_deg\n1.5  A  1250.5  10.25\n2.5  A  2500    350\n",
      "time_s,sensor,range_m,azimuth_deg\n1.5 s,A,1250.5 m,10.25\n2.5,A,2.5km,350\xc2\xb0\n",
      ("time_s,sensor,range_m,azimuth_deg\n1.5,A,1250.5,10.25\n"
       "time_s,sensor,range_m,azimuth_deg\n2.5,A,2500,350\n"),
      "time_s,sensor,range_m,azimuth_deg,note\n1.5,A,1250.5,10.25,\"two\nlines\"\n2.5,A,2500,350\n",
  };
  for (const std::string& bytes : saved) {
    SCOPED_TRACE(bytes);
    const LogReading whole = ReadWholeLog(bytes);
    EXPECT_EQ(whole.error, "");
    EXPECT_EQ(whole.plots, CleanPlots());
    EXPECT_THAT(whole.lost, IsEmpty());
    EXPECT_EQ(ReadWholeLog(std::make_unique<TrickleSource>(bytes, 1)).plots, CleanPlots());
  }
}

TEST(PlotCsv, ConvertsUnitsAndReadsIdentities) {
  const LogReading reading = ReadWholeLog(
      "Time (s);SAC;SIC;RHO_NM;theta_rad;FL;Doppler (kt);Mode 3/A;ICAO;Callsign\n"
      "1;20;129;2;0,5;100;36;63;4a08eb;TEST12\n2;20;129;2;0,5;N/A;;N/A;;N/A\n");
  ASSERT_EQ(reading.plots.size(), 2);
  const Plot& plot = reading.plots[0];
  EXPECT_EQ(plot.sensor, "20/129");
  EXPECT_EQ(std::get<PolarPosition>(plot.position).range_m, 3704);
  EXPECT_NEAR(std::get<PolarPosition>(plot.position).azimuth_deg, 28.6478898, 1e-6);
  EXPECT_DOUBLE_EQ(*plot.altitude_m, 3048);
  EXPECT_DOUBLE_EQ(*plot.range_rate_mps, 18.52);
  EXPECT_EQ(plot.mode_a, 063);
  EXPECT_EQ(plot.mode_s, 0x4a08eb);
  EXPECT_EQ(plot.callsign, "TEST12");
  EXPECT_EQ(reading.plots[1],
            (Plot{.time_s = 2, .sensor = "20/129", .position = plot.position, .number = 1}));
}

TEST(PlotCsv, TellsNorthFromEast) {
  EXPECT_EQ(ReadWholeLog("time_s,north_m,east_m\n1,2,3\n").plots.at(0).position,
            decltype(Plot::position)(CartesianPosition{3, 2}));
  EXPECT_EQ(ReadWholeLog("time_s,lon,lat\n1,2,3\n").plots.at(0).position,
            decltype(Plot::position)(GeodeticPosition{3, 2}));
}

TEST(PlotCsv, StopsAtEveryDoubtAndNamesTheFlagThatSettlesIt) {
  struct Case {
    std::string table;
    std::string flag;
  };
  const Case cases[] = {
      {"time_s,RHO,theta_deg\n1,31.5,20\n", "range=RHO:nm"},
      {"time_s,range_m,bearing\n1,3100,1.5\n", "azimuth=bearing:deg"},
      {"time_s,x_m,y_m,alt\n1,2,3,3000\n", "altitude=alt:ft"},
      {"time_s,x,y\n1,2,3\n", "x=x:m"},
      {"TIME,TIME(s),x_m,y_m\n00:00:01,1,2,3\n", "time=TIME"},
      {"time_s,x_m,y_m,x_m\n1,2,3,4\n", "x=2"},
      {"when,x_m,y_m\n", "time=COLUMN"},
      {"time,x_m,y_m\n01/02/2024 08:00:00,2,3\n", "time=time:dmy"},
  };
  for (const auto& [table, flag] : cases) {
    EXPECT_THAT(ReadWholeLog(table).error, HasSubstr("--column " + flag)) << table;
    if (flag.ends_with("COLUMN")) continue;
    EXPECT_EQ(ReadWholeLog(table, {flag}).plots.size(), 1) << table;
  }
}

TEST(PlotCsv, AsksAboutACommaThatMayMarkThousands) {
  constexpr std::string_view kTable = "time_s\tx_m\ty_m\n1\t1,234\t5\n";
  EXPECT_THAT(ReadWholeLog(kTable).error, HasSubstr("--decimal-mark"));
  for (const auto& [mark, x_m] :
       {std::pair(DecimalMark::kPoint, 1234.0), {DecimalMark::kComma, 1.234}}) {
    const Plot plot = ReadWholeLog(kTable, {}, {.text = {.decimal_mark = mark}}).plots.at(0);
    EXPECT_EQ(std::get<CartesianPosition>(plot.position).x_m, x_m);
  }
}

TEST(PlotCsv, SaysWhichUnitsItAssumed) {
  const LogReading reading =
      ReadWholeLog("timestamp,range,bearing\n1700000000500,900,1\n1700000001500,45000,200\n");
  ASSERT_EQ(reading.plots.size(), 2);
  EXPECT_EQ(reading.plots[0].time_s, 1700000000.5);
  EXPECT_THAT(reading.warnings,
              ElementsAre(HasSubstr("read in ms"), HasSubstr("read in m;"), HasSubstr("in deg")));
}

TEST(PlotCsv, ReadsATableWithNoHeaderByPlace) {
  EXPECT_EQ(ReadWholeLog(kCleanCsv.substr(kCleanCsv.find('\n') + 1),
                         {"time=1:s", "sensor=2", "range=3:m", "azimuth=4:deg"})
                .plots,
            CleanPlots());
}

TEST(PlotCsv, UsesTheChosenKindOfPosition) {
  constexpr std::string_view kTable = "time_s,lat,lon,rho_km,theta_deg\n1,41,2,3,4\n";
  EXPECT_EQ(ReadWholeLog(kTable).plots.at(0).position.index(), 0);
  EXPECT_THAT(ReadWholeLog(kTable).warnings, Contains(HasSubstr("not read: \"lat\", \"lon\"")));
  EXPECT_EQ(ReadWholeLog(kTable, {"latitude=lat"}).plots.at(0).position.index(), 2);
}

TEST(PlotCsv, RunsTimesOfDayOnPastMidnight) {
  const LogReading reading = ReadWholeLog(
      "time,x_m,y_m\n23:59:59,0,0\n00:00:01,0,0\n23:59:59.5,0,0\n12:00:00.25,0,0\n00:00:02,0,0\n",
      {}, {.date = std::chrono::sys_days(std::chrono::days(1))});
  EXPECT_EQ(reading.plots.at(1).time_s, 172801);
  EXPECT_EQ(reading.plots.at(2).time_s, 172799.5);
  EXPECT_EQ(reading.plots.at(4).time_s, 172802);
}

TEST(PlotCsv, JoinsADateColumnWhoseOrderShowsLater) {
  const LogReading reading =
      ReadWholeLog("date,time,x_m,y_m\n12/01/1970,00:00:01,0,0\n13/01/1970,00:00:01,0,0\n");
  EXPECT_EQ(reading.plots.at(0).time_s, 11 * 86400 + 1);
}

TEST(PlotCsv, ReportsEachBadRowByLineAndUsesUpItsNumber) {
  const LogReading reading = ReadWholeLog(
      "time_s,range_m,azimuth_deg\n\n1,abc,3\n1,-2,3\n1,2\n1,2,3,4\n1,\"2,3\nnan,2,3\n1,inf,3\n" +
      std::string(kMaxLineBytes + 1, '7') + "\n9,2,3\n");
  EXPECT_THAT(reading.warnings,
              ElementsAre(HasSubstr("line 3: \"range_m\" is \"abc\""), HasSubstr("line 4:"),
                          HasSubstr("line 5: \"azimuth_deg\" is empty"),
                          HasSubstr("line 6: it has 4 cells"), HasSubstr("line 7: a quoted"),
                          HasSubstr("line 8:"), HasSubstr("line 9:"),
                          AllOf(HasSubstr("line 10:"), HasSubstr("limit of 1048576"))));
  ASSERT_EQ(reading.plots.size(), 1);
  EXPECT_EQ(reading.plots[0].number, 8);
}

TEST(PlotCsv, KeepsAPlotWhoseCodeIsUnreadable) {
  const LogReading reading = ReadWholeLog(
      "time_s,x_m,y_m,mode_a,mode_s\n0,2,3,7777,FFFFFF\n"
      "1,2,3,7890,ABCDEG\n2,2,3,10000,1000000\n3,2,3,200001,100000001\n");
  ASSERT_EQ(reading.plots.size(), 4);
  EXPECT_EQ(reading.plots[0].mode_a, 07777);
  EXPECT_EQ(reading.plots[0].mode_s, 0xffffff);
  for (const Plot& plot : std::span(reading.plots).subspan(1)) {
    EXPECT_FALSE(plot.mode_a || plot.mode_s) << plot.time_s;
  }
  EXPECT_EQ(reading.lost.at("unreadable codes"), 6);
}

TEST(PlotCsv, DecodesCodePages) {
  constexpr std::string_view kTable = "time_s,x_m,y_m,sensor\n1,2,3,\xe8\n";
  EXPECT_EQ(ReadWholeLog(kTable).plots.at(0).sensor, "\u00e8");
  EXPECT_THAT(ReadWholeLog(kTable).warnings, ElementsAre(HasSubstr("--encoding")));
  EXPECT_EQ(ReadWholeLog(kTable, {}, {.text = {"windows-1250"}}).plots.at(0).sensor, "\u010d");
  EXPECT_THAT(ReadWholeLog(kTable, {}, {.text = {"klingon"}}).error, HasSubstr("klingon"));
}

}  // namespace
}  // namespace radartrack::test
