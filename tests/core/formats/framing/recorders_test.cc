#include <gmock/gmock.h>

#include <random>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/merge.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"
#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

constexpr std::size_t kFinalLineOffset = 3;
constexpr std::size_t kFinalDayOffset = 4;

std::string FinalFrame(const Recorded& datagram, std::size_t offset, int value) {
  std::string frame = FinalLog({datagram});
  frame[offset] = static_cast<char>(value);
  return frame;
}

TEST(Final, UsesOnceWhatCameOnTwoLines) {
  std::string log;
  for (const Recorded& datagram : Traffic(20)) {
    for (const int line : {0, 1}) log += FinalFrame(datagram, kFinalLineOffset, line);
  }
  const AsterixReading reading = ReadAsterix(log);
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(20));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("duplicate datagrams", 20)));
}

std::vector<double> TimesInFinal(const std::vector<double>& times_s, bool counts_days) {
  std::string log;
  for (const double time_s : times_s) {
    const int day = counts_days ? 255 + static_cast<int>(time_s / kSecondsPerDay) : 0;
    log += FinalFrame({time_s, PlotBlock(asterix::kCat048, time_s)}, kFinalDayOffset, day);
  }
  return ReadAsterix(log).Times();
}

TEST(Final, MeasuresALongGapByItsDays) {
  const std::vector<double> times_s = {100,     104,     50'000,  50'004,
                                       100'400, 100'404, 400'000, 400'004};
  EXPECT_EQ(TimesInFinal(times_s, true), times_s);
}

TEST(Final, RunsOnPastMidnightIfTheRecorderCountsNoDays) {
  const std::vector<double> times_s = {86'000, 86'399, 86'401, 86'399.5, 86'402, 87'000};
  EXPECT_EQ(TimesInFinal(times_s, false), times_s);
}

TEST(Oradis, MayHeadEachBlockOfADatagram) {
  const Recording traffic = Traffic(30);
  Recording datagrams;
  for (std::size_t i = 0; i < traffic.size(); i += 3) {
    const Recorded pair{traffic[i].time_s, traffic[i + 1].bytes + traffic[i + 2].bytes};
    datagrams.push_back({traffic[i].time_s, OradisLog({traffic[i], pair})});
  }
  const AsterixReading reading = ReadAsterix(PcapLog(Frames(datagrams)));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(30));
  EXPECT_THAT(reading.warnings, IsEmpty());
}

TEST(Rff, ReadsFilesThatWereJoined) {
  const AsterixReading reading = ReadAsterix(RffLog(Traffic(20)) + RffLog(Traffic(20)));
  EXPECT_EQ(reading.plots.size(), 40U);
  EXPECT_THAT(reading.warnings, IsEmpty());
}

TEST(GuessFraming, RefusesOneThatItDoesNotKnow) {
  std::mt19937 random(1);
  for (std::size_t header_bytes = 1; header_bytes <= 20; ++header_bytes) {
    std::string log;
    for (const Recorded& datagram : Traffic(100)) {
      for (std::size_t i = 0; i < header_bytes; ++i) log += static_cast<char>(random());
      log += datagram.bytes;
    }
    const LogReading reading = ReadWholeLog(log);
    // Ten bytes between blocks are the GPS framing, all but the first ten.
    if (header_bytes == 10) continue;
    EXPECT_THAT(reading.error, HasSubstr("most of it is damaged")) << header_bytes;
  }
}

TEST(BlockScanner, IsNotMisledByDataThatLooksLikeAFamiliarBlock) {
  const std::string status = Spelt(23, "f0 0907 01 465000 00");
  const std::string lookalike =
      Spelt(25, "e8 0907 40 0001f4 17000b e8 0907 40 466400 0001f4 0002bc");
  const std::string radar = BareLog(Traffic(4));
  const AsterixReading reading = ReadAsterix(radar + status + radar + lookalike + radar);
  EXPECT_THAT(reading.lost, IsEmpty());
  EXPECT_EQ(reading.plots.size(), 12U);
}

TEST(Merge, UsesOnceWhatTwoNetworksCarried) {
  Recording first = Traffic(40);
  Recording second = first;
  first.erase(first.begin() + 5);
  second.erase(second.begin() + 30);
  const std::string logs[] = {PcapLog(Frames(first)), PcapLog(Frames(second, {.network = 2}))};
  ReadReport report;
  std::vector<std::unique_ptr<InputReader>> readers;
  for (const std::string& log : logs) readers.push_back(OpenLog(MemorySource(log), {}, report));
  const auto merged = MergeByTime(std::move(readers), report);
  AsterixReading reading;
  for (Input input; merged->Next(input);) reading.plots.push_back(std::get<Plot>(input));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(40));
  EXPECT_EQ(reading.plots.back().number, 39U);
  EXPECT_THAT(report.skipped(), ElementsAre(Pair("plots that were in another log too", 38)));
}

}  // namespace
}  // namespace radartrack::test
