#include <gmock/gmock.h>

#include <algorithm>

#include "radartrack/tests/core/formats/asterix/fixtures.h"

namespace radartrack::test {
namespace {

Recording Interleaved(Recording first, const Recording& second) {
  first.insert(first.end(), second.begin(), second.end());
  std::ranges::stable_sort(first, {}, &Recorded::time_s);
  return first;
}

TEST(Capture, OpensEveryLinkAndNetworkInBothFileFormats) {
  for (const Route& route :
       {Route{}, Route{.vlan_tags = 1}, Route{.vlan_tags = 2, .ipv6 = true},
        Route{.link_type = kLinuxCookedLink}, Route{.link_type = kLinuxCookedLink, .vlan_tags = 1},
        Route{.link_type = kLinuxCooked2Link}, Route{.link_type = kRawIpLink}}) {
    const Recording frames = Frames(Traffic(50), route);
    for (const auto& log : {PcapLog(frames, route.link_type), PcapngLog(frames, route.link_type)}) {
      const AsterixReading reading = ReadAsterix(log);
      EXPECT_EQ(reading.Addresses(), TrafficAddresses(50)) << route.link_type;
      EXPECT_EQ(reading.plots.at(0).time_s, kRecordingDayS + 36000);
      EXPECT_THAT(reading.skipped, IsEmpty());
    }
  }
}

TEST(Capture, OpensInterfacesWhoseSnapshotLengthsDiffer) {
  std::string log = PcapngLog(Frames(Traffic(5)));
  log.insert(PcapngLog({}).size(), FromHex("01000000 14000000 01000000 ffff0000 14000000"));
  EXPECT_EQ(ReadAsterix(log).Addresses(), TrafficAddresses(5));
}

TEST(Capture, OpensIeee802Frames) {
  const Recorded datagram = Traffic(1)[0];
  const std::string frame = FromHex("030000000001 020000000002 00") +
                            static_cast<char>(3 + datagram.bytes.size()) + FromHex("202003") +
                            datagram.bytes + "padding";
  EXPECT_EQ(ReadAsterix(PcapLog({{datagram.time_s, frame}})).plots.size(), 1U);
}

TEST(Capture, NamesALinkThatItCannotOpen) {
  EXPECT_THAT([] { ReadAsterix(PcapLog(Frames(Traffic(1)), 105)); },
              testing::ThrowsMessage<FormatError>(HasSubstr("link type 105")));
}

TEST(Capture, RefusesWhatIsNotACapture) {
  EXPECT_THAT([] { ReadAsterix(BareLog(Traffic(5)), Framing::kPcap); },
              testing::ThrowsMessage<FormatError>(HasSubstr("header of a pcap")));
}

TEST(Capture, JoinsFragmentsInAnyOrder) {
  for (const bool ipv6 : {false, true}) {
    Recording frames = Frames({{0, BareLog(Traffic(200))}}, {.ipv6 = ipv6, .fragment_bytes = 512});
    std::ranges::reverse(frames);
    std::swap(frames[1], frames[4]);
    EXPECT_EQ(ReadAsterix(PcapLog(frames)).Addresses(), TrafficAddresses(200));
  }
}

TEST(Capture, ReportsADatagramThatLacksAFragment) {
  Recording frames = Frames(Traffic(3), {.fragment_bytes = 16});
  frames.pop_back();
  const AsterixReading reading = ReadAsterix(PcapLog(frames));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(2));
  EXPECT_THAT(reading.lost, ElementsAre(Pair("incomplete datagrams", 1)));
}

TEST(Capture, CountsUnrelatedTrafficWithoutCallingItALoss) {
  Recording other = Traffic(20);
  for (Recorded& datagram : other) datagram.bytes = "0 is where this message of the day begins";
  Recording frames = Interleaved(Frames(other, {.port = 514}), Frames(Traffic(20)));
  frames.push_back({frames.back().time_s, FromHex("ffffffffffff 020000000001 0806") + "an ARP"});
  const AsterixReading reading = ReadAsterix(PcapLog(frames));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(20));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("datagrams that are not ASTERIX", 20),
                                           Pair("packets that are not UDP", 1)));
  EXPECT_THAT(reading.lost, IsEmpty());
}

TEST(Capture, PassesOverAGatewaysHeaderAndTrailer) {
  for (const char* trailer : {"00", "3000", "30002aff", "0100050000", "a5a5a5a5a5a5a5a5"}) {
    Recording recording = Traffic(20);
    for (Recorded& datagram : recording) {
      datagram.bytes = FromHex("00ff12345678") + datagram.bytes + FromHex(trailer);
    }
    const AsterixReading reading = ReadAsterix(PcapLog(Frames(recording)));
    EXPECT_EQ(reading.Addresses(), TrafficAddresses(20));
    EXPECT_THAT(reading.lost, IsEmpty()) << trailer;
  }
}

TEST(Capture, DoesNotTakeACutBlockForATrailer) {
  const Recording recording = Traffic(2);
  const std::string datagram = recording[0].bytes + recording[1].bytes.substr(0, 10);
  EXPECT_THAT(ReadAsterix(PcapLog(Frames({{0, datagram}}))).warnings,
              ElementsAre(StartsWith("offset 24 (packet 1): a block of category 48 claims")));
}

TEST(Capture, UsesEachDatagramOnceThoughEitherNetworkDropsSome) {
  Recording first = Traffic(100);
  Recording second = first;
  for (Recorded& datagram : second) datagram.time_s += 0.01;
  first.erase(first.begin() + 10, first.begin() + 30);
  second.erase(second.begin() + 50, second.begin() + 60);
  const AsterixReading reading =
      ReadAsterix(PcapLog(Interleaved(Frames(first), Frames(second, {.network = 2}))));
  EXPECT_EQ(reading.Addresses(), TrafficAddresses(100));
  EXPECT_THAT(reading.skipped, ElementsAre(Pair("duplicate datagrams", 70)));
}

TEST(Capture, KeepsADatagramThatIsSentAgainATurnLater) {
  const Recorded datagram = Traffic(1)[0];
  EXPECT_EQ(
      ReadAsterix(PcapLog(Frames({datagram, {datagram.time_s + 4, datagram.bytes}}))).plots.size(),
      2U);
}

TEST(Capture, ResumesAfterADamagedPacketHeader) {
  const Recording frames = Frames(Traffic(400));
  for (const auto write : {PcapLog, PcapngLog}) {
    const std::size_t offset = write({frames.begin(), frames.begin() + 200}, kEthernetLink).size();
    const AsterixReading reading =
        ReadAsterix(write(frames, kEthernetLink).replace(offset, 16, 16, '\xEE'));
    EXPECT_EQ(reading.Addresses(), TrafficAddresses(400, {200}));
    EXPECT_THAT(reading.warnings,
                ElementsAre(StartsWith("offset " + std::to_string(offset) + " (packet 201):")));
  }
}

}  // namespace
}  // namespace radartrack::test
