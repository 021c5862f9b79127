#include <fmt/core.h>
#include <gmock/gmock.h>

#include "radartrack/tests/core/formats/asterix/fixtures.h"

namespace radartrack::test {
namespace {

// Ten lines, in which `pattern` spells each byte.
std::string HexLinesOf(std::string_view lead, std::string_view pattern,
                       std::string_view end = "\n") {
  std::string log;
  for (const Recorded& datagram : Traffic(10)) {
    log += lead;
    for (const char byte : datagram.bytes) {
      log += fmt::format(fmt::runtime(pattern), static_cast<std::uint8_t>(byte));
    }
    log += end;
  }
  return log;
}

TEST(HexText, ReadsDigitsHoweverTheyAreSpelt) {
  for (const std::string& log :
       {HexLinesOf("", "{:02x}"), HexLinesOf("", "{:02X} ", "\r\n"),
        HexLinesOf("  ", "{:02x}", "\r"), HexLinesOf("[", "0x{:02x}, ", "]\n"),
        HexLinesOf("\"", "{:02x}", "\";ok;\n\n"), HexLinesOf("00", ":{:02x}"),
        HexLinesOf("1234 RX 1c00", "{:02x}"), HexLinesOf("1234,", "{:02x}", ",25\n"),
        HexLinesOf("0x", "{:02x}")}) {
    const AsterixReading reading = ReadAsterix(log);
    EXPECT_EQ(reading.Addresses(), TrafficAddresses(10)) << log;
    EXPECT_THAT(reading.warnings, IsEmpty()) << log;
  }
}

TEST(HexText, TakesTheDayFromALinesTime) {
  for (const char* lead :
       {"20240301:100000.250 ", "2024-03-01T10:00:00.25Z,", "[2024/03/01 10:00:00] ",
        "1709287200.25\t", "01.03.2024 10:00:00;", "2024-03-01 10:00:00,25;"}) {
    EXPECT_EQ(ReadAsterix(HexLinesOf(lead, "{:02x}")).plots.at(0).time_s, kRecordingDayS + 36000)
        << lead;
  }
  for (const char* lead : {"10:00:00.250 ", "36000.25 ", "17 "}) {
    EXPECT_EQ(ReadAsterix(HexLinesOf(lead, "{:02x}")).plots.at(0).time_s, 36000) << lead;
  }
}

TEST(HexText, TakesATimeThatFollowsTheBytes) {
  EXPECT_EQ(ReadAsterix(HexLinesOf("", "{:02x}", ",2024-03-01 10:00:00\n")).plots.at(0).time_s,
            kRecordingDayS + 36000);
}

TEST(HexText, DoesNotGuessAtADateWithTwoReadings) {
  const AsterixReading reading = ReadAsterix(HexLinesOf("01/03/2024 10:00:00,", "{:02x}"));
  EXPECT_EQ(reading.plots.at(0).time_s, 36000);
  EXPECT_THAT(reading.warnings, ElementsAre(testing::HasSubstr("--date gives the day")));
}

TEST(HexText, ReadsADumpWhoseLinesBreakAnywhere) {
  const std::string digits = ToHex(BareLog(Traffic(500)));
  std::string wrapped;
  for (std::size_t start = 0; start < digits.size(); start += 60) {
    wrapped += digits.substr(start, 60);
    wrapped += '\n';
  }
  EXPECT_EQ(ReadAsterix(wrapped).Addresses(), TrafficAddresses(500));
  EXPECT_EQ(ReadAsterix(digits).Addresses(), TrafficAddresses(500));
}

TEST(HexText, PassesOverTitlesAndRemarks) {
  const AsterixReading reading = ReadAsterix("# 30 00 03\nRecorded on 2024-03-01\ntime,data\n" +
                                             HexLog(Traffic(10)) + "End\n");
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(10));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("lines of other text", 3)));
  EXPECT_THAT(reading.lost, IsEmpty());
}

TEST(HexText, ReportsALineWithABadOrMissingDigit) {
  for (const char* replacement : {"g", ""}) {
    std::string log = HexLog(Traffic(10));
    log.replace(HexLog(Traffic(4)).size() + 30, 1, replacement);
    const AsterixReading reading = ReadAsterix(log);
    EXPECT_EQ(reading.Addresses(), TrafficAddresses(10, {4}));
    EXPECT_THAT(reading.warnings, ElementsAre(StartsWith("line 5:")));
  }
}

}  // namespace
}  // namespace radartrack::test
