#include <gmock/gmock.h>

#include <random>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"

namespace radartrack::test {
namespace {

using ::testing::Contains;

std::string Framed(Framing framing, const Recording& datagrams) {
  if (framing == Framing::kPcap) return PcapLog(Frames(datagrams));
  if (framing == Framing::kFinal) return FinalLog(datagrams);
  if (framing == Framing::kGps) return GpsLog(datagrams);
  if (framing == Framing::kFinalSeq) return FinalSeqLog(datagrams);
  if (framing == Framing::kOradis) return OradisLog(datagrams);
  if (framing == Framing::kRff) return RffLog(datagrams);
  return framing == Framing::kHex ? HexLog(datagrams) : BareLog(datagrams);
}

std::string Noise(std::size_t size, std::mt19937& random) {
  std::string bytes(size, 0);
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

class EachFraming : public testing::TestWithParam<Framing> {};

TEST_P(EachFraming, IsRecognisedFromOneBlockOrMany) {
  for (const std::uint32_t count : {1, 2, 3000}) {
    const std::string log = Framed(GetParam(), Traffic(count));
    EXPECT_EQ(GuessFraming(log.substr(0, 1 << 16)), GetParam()) << count;
    const AsterixReading reading = ReadAsterix(log, GetParam());
    EXPECT_EQ(reading.Addresses(), TrafficAddresses(count));
    EXPECT_THAT(reading.warnings, IsEmpty());
  }
}

TEST_P(EachFraming, IsRecognisedWithOnlyOtherCategories) {
  for (const std::uint32_t count : {3, 7, 200}) {
    Recording recording = Traffic(count);
    for (Recorded& datagram : recording) datagram.bytes[0] = static_cast<char>(240);
    const std::string log = Framed(GetParam(), recording);
    EXPECT_EQ(GuessFraming(log), GetParam()) << count;
    EXPECT_THAT(ReadAsterix(log, GetParam()).skipped,
                ElementsAre(Pair("blocks of category 240", count)));
  }
}

TEST_P(EachFraming, LosesOnlyTheBlockWhoseLengthIsWrongWhateverItSays) {
  for (std::size_t claimed = 0; claimed < 400; claimed += claimed < 80 ? 1 : 7) {
    Recording recording = Traffic(40);
    if (claimed == recording[20].bytes.size()) continue;
    recording[20].bytes[1] = static_cast<char>(claimed >> 8);
    recording[20].bytes[2] = static_cast<char>(claimed);
    const AsterixReading reading = ReadAsterix(Framed(GetParam(), recording));
    ASSERT_EQ(reading.Addresses(), TrafficAddresses(40, {20})) << claimed;
    ASSERT_THAT(reading.lost, ElementsAre(Pair("damaged blocks", 1))) << claimed;
  }
}

TEST_P(EachFraming, LosesOnlyTheBlockThatWasCutShort) {
  for (std::size_t kept = 4; kept < Traffic(40)[18].bytes.size(); ++kept) {
    Recording recording = Traffic(40);
    // With the next block in place of what was cut, the lengths all hold and nothing can tell.
    if (kept + recording[19].bytes.size() == recording[18].bytes.size()) continue;
    recording[18].bytes.resize(kept);
    const AsterixReading reading = ReadAsterix(Framed(GetParam(), recording));
    ASSERT_EQ(reading.Addresses(), TrafficAddresses(40, {18})) << kept;
    ASSERT_THAT(reading.lost, ElementsAre(Pair("damaged blocks", 1))) << kept;
  }
}

TEST_P(EachFraming, ReportsALogThatEndsInsideABlock) {
  std::string log = Framed(GetParam(), Traffic(10));
  log.resize(log.size() - 13);
  const AsterixReading reading = ReadAsterix(log);
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(9));
  EXPECT_EQ(reading.warnings.size(), 1U);
  EXPECT_THROW(ReadAsterix(log, std::nullopt, std::nullopt, /*strict=*/true), FormatError);
}

INSTANTIATE_TEST_SUITE_P(Asterix, EachFraming,
                         testing::Values(Framing::kBlocks, Framing::kPcap, Framing::kFinal,
                                         Framing::kGps, Framing::kHex, Framing::kFinalSeq,
                                         Framing::kOradis, Framing::kRff),
                         [](const auto& parameter) {
                           std::string name(kFramingNames[static_cast<int>(parameter.param)]);
                           std::erase(name, '-');
                           return name;
                         });

TEST(BlockScanner, ReportsNoiseOnceWithItsOffsetAndLosesNothingElse) {
  std::mt19937 random(1);
  const Recording recording = Traffic(300);
  for (const Framing framing : {Framing::kBlocks, Framing::kFinal, Framing::kGps}) {
    const std::string clean = Framed(framing, recording);
    for (int trial = 0; trial < 20; ++trial) {
      const auto place = recording.begin() + static_cast<std::ptrdiff_t>(1 + random() % 250);
      const std::size_t offset = Framed(framing, {recording.begin(), place}).size();
      const std::string noise = trial < 2 ? std::string(500, trial == 0 ? '\0' : '\xFF')
                                          : Noise(1 + random() % 3000, random);
      const std::string log = std::string(clean).insert(offset, noise);
      ASSERT_EQ(GuessFraming(log), framing) << trial;
      const AsterixReading reading = ReadAsterix(log, framing);
      ASSERT_EQ(reading.Addresses(), TrafficAddresses(300)) << trial;
      ASSERT_THAT(reading.warnings,
                  ElementsAre(StartsWith("offset " + std::to_string(offset) + ":")));
    }
  }
}

TEST(BlockScanner, ReadsALogThatBeginsInsideABlock) {
  const AsterixReading reading = ReadAsterix(BareLog(Traffic(50)).substr(5));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(50, {0}));
  EXPECT_THAT(reading.warnings, ElementsAre(StartsWith("offset 0:")));
}

TEST(BlockScanner, DoesNotTakeGoodBlocksForOneOfAnotherCategory) {
  Recording recording = Traffic(50);
  const std::size_t swallowed = BareLog({recording.begin() + 10, recording.begin() + 30}).size();
  recording[10].bytes.insert(0, asterix::MakeBlock(77, std::string(swallowed, 0)).substr(0, 3));
  const AsterixReading reading = ReadAsterix(BareLog(recording));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(50));
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("3 bytes skipped")));
}

TEST(BlockScanner, ReadsGpsFilesThatWereJoinedOrLackTheFiller) {
  const std::string log = GpsLog(Traffic(20));
  for (const std::string& variant : {log + log, log.substr(2200) + log}) {
    const AsterixReading reading = ReadAsterix(variant);
    EXPECT_EQ(reading.plots.size(), 40U);
    EXPECT_THAT(reading.warnings, IsEmpty());
  }
}

TEST(BlockScanner, ReadsSeveralBlocksInAFinalFrameAndResumesWithinIt) {
  Recording recording = Traffic(6);
  EXPECT_EQ(GuessFraming(FinalLog({{0, BareLog(recording)}})), Framing::kFinal);
  recording[2].bytes[2] = 9;
  const AsterixReading reading = ReadAsterix(FinalLog({{0, BareLog(recording)}}), Framing::kFinal);
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(6, {2}));
  const std::size_t offset = 8 + recording[0].bytes.size() + recording[1].bytes.size();
  EXPECT_THAT(reading.warnings, Contains(StartsWith("offset " + std::to_string(offset) + ":")));
}

TEST(GuessFraming, SaysNothingOfOtherFiles) {
  std::string numbers = "time_s,range_m,azimuth_deg\n";
  for (int row = 0; row < 3000; ++row)
    numbers += "01,00,06," + std::to_string(10 + row % 90) + ",10,20\n";
  std::mt19937 random(2);
  for (const std::string& head :
       {std::string(), std::string("0"), numbers, std::string(R"({"time_s":1,"x_m":30,"y_m":10})"),
        std::string(60'000, '\0'), std::string(60'000, '\xFF')}) {
    EXPECT_EQ(GuessFraming(head), std::nullopt) << head.substr(0, 40);
  }
  for (int trial = 0; trial < 3; ++trial)
    EXPECT_EQ(GuessFraming(Noise(1 << 16, random)), std::nullopt);
}

}  // namespace
}  // namespace radartrack::test
