#include <gmock/gmock.h>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"

namespace radartrack::test {
namespace {

using asterix::kCat001Plot;
using asterix::kCat002;
using asterix::kCat048;
using ::testing::DoubleNear;

std::string PlotBlocks(const asterix::Profile& profile, const std::vector<double>& times_s) {
  std::string log;
  for (const double time_s : times_s) log += PlotBlock(profile, time_s);
  return log;
}

// A CAT001 plot with no time, at 90 or 180 degrees.
std::string TimelessBlock(bool south) {
  return asterix::MakeBlock(1, FromHex(south ? "e0 0709 20 05008000" : "e0 0709 20 05004000"));
}

TEST(AsterixTime, RunsOnAcrossMidnightWithLateReportsOnEitherSide) {
  const std::vector<double> times_s = {86399, 86400.25, 86399.5, 86401, 86399.75, 86402};
  EXPECT_EQ(ReadAsterix(PlotBlocks(kCat048, times_s)).Times(), times_s);
  EXPECT_EQ(ReadAsterix(MarkerBlock(kCat002, 86398) + PlotBlocks(kCat001Plot, times_s)).Times(),
            times_s);
}

TEST(AsterixTime, ALateReportFromBeforeTheFirstMidnightIsNegative) {
  EXPECT_THAT(ReadAsterix(PlotBlocks(kCat048, {0.25, 86399.5, 1})).Times(),
              ElementsAre(0.25, -0.5, 1));
}

TEST(AsterixTime, Cat001RunsOnThroughItsWrapsForDays) {
  std::vector<double> times_s;
  for (int step = 0; step < 12'000; ++step) {
    times_s.push_back(40'000 + 16.0 * step + 0.25);
    times_s.push_back(40'000 + 16.0 * step - 0.25);
  }
  const AsterixReading reading =
      ReadAsterix(MarkerBlock(kCat002, 40'000) + PlotBlocks(kCat001Plot, times_s));
  EXPECT_TRUE(reading.Times() == times_s);
}

TEST(AsterixTime, Cat001BeforeAnyCat002WaitsForItAndKeepsItsOrder) {
  const AsterixReading reading =
      ReadAsterix(PlotBlocks(kCat001Plot, {51199, 51200.5}) + PlotBlock(kCat048, 51201, 1) +
                  MarkerBlock(kCat002, 51202) + PlotBlock(kCat001Plot, 51203));
  EXPECT_THAT(reading.Times(), ElementsAre(51199, 51200.5, 51201, 51203));
  EXPECT_THAT(reading.warnings, IsEmpty());
}

TEST(AsterixTime, Cat001WithoutCat002BorrowsAnyClockOrSaysThatItHasNone) {
  const std::string plots = PlotBlocks(kCat001Plot, {51199, 51201});
  EXPECT_THAT(ReadAsterix(plots + PlotBlock(kCat048, 51230, 1)).Times(),
              ElementsAre(51199, 51201, 51230));
  EXPECT_THAT(ReadAsterix(FinalLog({{51210, plots}})).Times(), ElementsAre(51199, 51201));

  const AsterixReading alone = ReadAsterix(plots);
  EXPECT_THAT(alone.Times(), ElementsAre(511, 513));
  EXPECT_THAT(alone.warnings, ElementsAre(HasSubstr("first 512 s of the day")));
}

TEST(AsterixTime, Cat001FindsItsPlaceAfterALongGapAndAfterALoop) {
  const std::string first = PlotBlock(kCat001Plot, 5000) + MarkerBlock(kCat002, 5001);
  const std::string later = PlotBlock(kCat001Plot, 5900) + MarkerBlock(kCat002, 5901);
  EXPECT_THAT(ReadAsterix(first + later + first).Times(), ElementsAre(5000, 5900, 5000));
}

TEST(AsterixTime, WildStampsDoNotChangeTheDayOfTheRest) {
  for (const double first_s : {28'800, 43'200, 43'199, -43'199}) {
    const std::vector<double> times_s =
        ReadAsterix(PlotBlocks(kCat048, {50'000, 50'001 + first_s, 50'001 + 57'600, 50'002}))
            .Times();
    EXPECT_EQ(times_s.back(), 50'002) << first_s;
  }
}

TEST(AsterixTime, OneRadarsWrongClockDoesNotMoveAnother) {
  std::string log;
  for (const double time_s : {86398, 86399, 86400, 86401}) {
    log += PlotBlock(kCat048, time_s) + PlotBlock(kCat048, time_s - 43'000, 1);
  }
  EXPECT_THAT(ReadAsterix(log).Times(),
              ElementsAre(86398, 43398, 86399, 43399, 86400, 43400, 86401, 43401));
}

TEST(AsterixTime, TheRadarsClockWinsAndTheRecorderGivesTheDay) {
  // The recorder is 1,500 s behind, and still in the day before.
  const double time_s = kRecordingDayS + 600;
  const Recording recording = {{time_s - 1500, PlotBlock(kCat001Plot, time_s)},
                               {time_s - 1499, MarkerBlock(kCat002, time_s + 1)},
                               {time_s - 1498, PlotBlock(kCat048, time_s + 2)}};
  EXPECT_THAT(ReadAsterix(PcapLog(Frames(recording))).Times(), ElementsAre(time_s, time_s + 2));
}

TEST(AsterixTime, TheRecorderMeasuresAGapOfDaysButItsOwnStepIsIgnored) {
  const double time_s = kRecordingDayS + 600;
  const double later_s = time_s + 3 * 86400 + 5000;
  const Recording recording = {{time_s, PlotBlock(kCat048, time_s)},
                               {later_s, PlotBlock(kCat048, later_s)},
                               {later_s + 1e6, PlotBlock(kCat048, later_s + 1)}};
  EXPECT_THAT(ReadAsterix(PcapLog(Frames(recording))).Times(),
              ElementsAre(time_s, later_s, later_s + 1));
}

TEST(AsterixTime, ADateIsUsedOnlyWhereTheLogHasNone) {
  const std::chrono::sys_days date = std::chrono::year(2024) / 3 / 1;
  EXPECT_THAT(ReadAsterix(PlotBlocks(kCat048, {86399, 86401}), std::nullopt, date).Times(),
              ElementsAre(kRecordingDayS + 86399, kRecordingDayS + 86401));

  const std::string unset_clock = PcapLog(Frames({{12, PlotBlock(kCat048, 70'000)}}));
  EXPECT_THAT(ReadAsterix(unset_clock, std::nullopt, date).Times(),
              ElementsAre(kRecordingDayS + 70'000));

  const AsterixReading dated =
      ReadAsterix(PcapLog(Frames(Traffic(1))), std::nullopt, date + std::chrono::days(9));
  EXPECT_THAT(dated.Times(), ElementsAre(kRecordingDayS + 36000));
  EXPECT_THAT(dated.warnings, ElementsAre(HasSubstr("a date of its own")));
}

TEST(AsterixTime, APlotWithoutATimeIsTimedByTheBeam) {
  const AsterixReading reading =
      ReadAsterix(MarkerBlock(kCat002, 1000, 0) + MarkerBlock(kCat002, 1000.5, 45) +
                  TimelessBlock(false) + MarkerBlock(kCat002, 1002.5, 225) + TimelessBlock(true));
  EXPECT_THAT(reading.Times(), ElementsAre(DoubleNear(1001, 1e-9), DoubleNear(1002, 1e-9)));
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("7/9 sends plots without a time")));
}

TEST(AsterixTime, OrByItsArrivalOnTheOtherRadarsClock) {
  const Recording recording = {{700, PlotBlock(kCat048, 1000, 1)},
                               {701, TimelessBlock(false)},
                               {703.5, TimelessBlock(true)}};
  EXPECT_THAT(ReadAsterix(GpsLog(recording)).Times(), ElementsAre(1000, 1001, 1003.5));
}

TEST(AsterixTime, OrIsLostIfThereIsNoClockAtAll) {
  const AsterixReading reading = ReadAsterix(TimelessBlock(false));
  EXPECT_THAT(reading.plots, IsEmpty());
  EXPECT_THAT(reading.lost, ElementsAre(Pair("plots without a time", 1)));
}

}  // namespace
}  // namespace radartrack::test
