#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <csignal>
#include <set>
#include <sstream>

#include "radartrack/core/formats/asterix/encoding/encoder.h"
#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/tests/server/feeds/network.h"
#include "radartrack/tests/support/framings.h"
#include "radartrack/tests/support/http_client.h"
#include "radartrack/tests/support/server_process.h"
#include "radartrack/tests/support/tshark.h"

namespace radartrack::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

constexpr std::uint16_t kFeedRadar = 0x0709;
constexpr double kFeedStartS = 36000;
constexpr int kAircraft = 4;

// Aircraft 1 to 4 fly straight out from the radar, one in each quadrant, at 150 m/s.
double BearingDeg(int aircraft) { return 90 * aircraft - 60; }
double DistanceM(double time_s) { return 30'000 + 150 * (time_s - kFeedStartS); }

// What a radar at 50 N, 10 E with a turn of 4 s sends, one datagram to a turn.
std::vector<std::string> Turns(int count) {
  std::vector<std::string> datagrams;
  for (int turn = 0; turn < count; ++turn) {
    const SensorReport north{kFeedStartS + 4 * turn, "", 0, 4, GeodeticPoint{50, 10, 0}};
    std::string plots;
    for (int aircraft = 1; aircraft <= kAircraft; ++aircraft) {
      const double time_s = north.time_s + BearingDeg(aircraft) / 90;
      const Plot plot{
          .time_s = time_s,
          .position = PolarPosition{std::hypot(DistanceM(time_s), 1524), BearingDeg(aircraft)},
          .altitude_m = 1524,
          .mode_s = aircraft,
          .callsign = "TEST" + std::to_string(aircraft)};
      plots += EncodeRecord(asterix::kCat048, plot, kFeedRadar);
    }
    datagrams.push_back(asterix::MakeBlock(34, EncodeRecord(asterix::kCat034, north, kFeedRadar)) +
                        asterix::MakeBlock(48, plots));
  }
  return datagrams;
}

// The address of the server's first feed on `host`.
std::string FeedOf(ServerProcess& server, const std::string& host = "127.0.0.1") {
  const std::string line = server.WaitForLine("ASTERIX feed listening on " + host);
  const std::size_t start = line.find(host + ":");
  return line.substr(start, line.find(' ', start) - start);
}

// The sum of the series of a metric whose labels include `label`.
double FeedMetric(const ServerProcess& server, const std::string& name,
                  const std::string& label = "") {
  std::istringstream lines(HttpGet(server, "/metrics"));
  double sum = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("radartrack_" + name + "{") && line.find(label) != std::string::npos) {
      sum += std::stod(line.substr(line.rfind(' ')));
    }
  }
  return sum;
}

bool Reaches(const ServerProcess& server, const std::string& name, double value,
             const std::string& label = "") {
  return Eventually([&] { return FeedMetric(server, name, label) >= value; }) &&
         FeedMetric(server, name, label) == value;
}

bool ShowsEveryAircraft(UdpPeer& display) {
  return Eventually([&] {
    std::string shown;
    for (const std::string& datagram : display.Received()) shown += datagram;
    for (int aircraft = 1; aircraft <= kAircraft; ++aircraft) {
      const std::string callsign =
          asterix::RecordBuilder().PutCallsign("TEST" + std::to_string(aircraft)).Finish();
      if (shown.find(callsign) == std::string::npos) return false;
    }
    return true;
  });
}

TEST(Feeds, PlotsInWithNoConfigComeOutAsCat062ThatTsharkReads) {
  UdpPeer display;
  ServerProcess server(
      {"--asterix-in", "127.0.0.1:0", "--cat062-out", display.address() + ",id=25/100"});
  const UdpPeer radar;
  for (const std::string& datagram : Turns(12)) radar.Send(FeedOf(server), datagram);
  ASSERT_TRUE(ShowsEveryAircraft(display));
  ASSERT_TRUE(Eventually([&] { return FeedMetric(server, "cat062_records_total") >= 32; }));
  EXPECT_TRUE(Reaches(server, "feed_plots_total", 48));
  EXPECT_EQ(server.Stop(SIGTERM).exit_code, 0);
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed, so the values were not compared";

  std::set<std::pair<double, int>> numbers;
  std::set<int> ended;
  for (const TsharkRecord& record : DecodeWithTshark(display.Received())) {
    if (record.fields.contains("065_000_VALUE")) continue;
    const double time_s = record.Number("062_070_VALUE");
    const int aircraft = static_cast<int>(record.Number("062_380_ADR_VALUE"));
    numbers.emplace(record.Number("062_040_VALUE"), aircraft);
    if (record.Number("062_080_TSE") == 1) ended.insert(aircraft);
    EXPECT_EQ(record.Number("062_080_MON"), 1);
    EXPECT_EQ(record.Number("062_080_PSR"), 1);
    EXPECT_EQ(record.Number("062_080_MDS"), 0);
    const double east = std::sin(BearingDeg(aircraft) * kRadiansPerDegree);
    const double north = std::cos(BearingDeg(aircraft) * kRadiansPerDegree);
    EXPECT_EQ(record.Number("062_010_SAC"), 25);
    EXPECT_EQ(record.Number("062_010_SIC"), 100);
    EXPECT_EQ(record.Text("062_245_CHR"), "TEST" + std::to_string(aircraft) + "   ");
    EXPECT_NEAR(record.Number("062_100_X"), east * DistanceM(time_s), 50);
    EXPECT_NEAR(record.Number("062_100_Y"), north * DistanceM(time_s), 50);
    EXPECT_NEAR(record.Number("062_185_VX"), east * 150, 10);
    EXPECT_NEAR(record.Number("062_185_VY"), north * 150, 10);
    EXPECT_NEAR(record.Number("062_136_VALUE"), 50, 0.25);
    // A degree is 111.2 km of latitude here, and 71.7 km of longitude.
    EXPECT_NEAR(record.Number("062_105_LAT"), 50 + north * DistanceM(time_s) / 111'200, 0.003);
    EXPECT_NEAR(record.Number("062_105_LON"), 10 + east * DistanceM(time_s) / 71'700, 0.004);
  }
  EXPECT_EQ(numbers.size(), kAircraft) << "one track number for each aircraft";
  EXPECT_EQ(ended.size(), kAircraft) << "each is ended at shutdown";
}

TEST(Feeds, AnIdleServerSaysThatItIsAliveAndThatItStops) {
  UdpPeer display;
  ServerProcess server({"--cat062-out", display.address() + ",id=25/100,service=7"});
  ASSERT_TRUE(Eventually([&] { return display.Received().size() >= 2; }));
  EXPECT_EQ(server.Stop(SIGTERM).exit_code, 0);
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed, so the values were not compared";
  const std::vector<TsharkRecord> records = DecodeWithTshark(display.Received());
  EXPECT_EQ(records.at(1).Number("065_010_SIC"), 100);
  EXPECT_EQ(records[1].Number("065_000_VALUE"), 1);
  EXPECT_EQ(records[1].Number("065_015_VALUE"), 7);
  EXPECT_EQ(records[1].Number("065_040_NOGO"), 0);
  EXPECT_EQ(records.back().Number("065_040_NOGO"), 2);
  EXPECT_NE(records[0].Number("065_040_STTN"), records[1].Number("065_040_STTN"));
  EXPECT_EQ(records[1].Number("065_040_STTN"), records.back().Number("065_040_STTN"));
}

TEST(Feeds, TakeAnotherTrackersTracksUnlessTheyAreSkipped) {
  ServerProcess centre({"--asterix-in", "127.0.0.1:0", "--asterix-in", "127.0.0.2:0,skip=62"});
  ServerProcess site({"--asterix-in", "127.0.0.1:0", "--cat062-out", FeedOf(centre), "--cat062-out",
                      FeedOf(centre, "127.0.0.2") + ",id=0/2"});
  const UdpPeer radar;
  for (const std::string& datagram : Turns(12)) radar.Send(FeedOf(site), datagram);
  EXPECT_TRUE(Eventually([&] {
    return FeedMetric(centre, "feed_plots_total", "127.0.0.1") >= 16 &&
           FeedMetric(centre, "feed_skipped_total", "category 62") > 0;
  }));
  EXPECT_EQ(FeedMetric(centre, "feed_plots_total", "127.0.0.2"), 0);
  EXPECT_EQ(FeedMetric(centre, "feed_damaged_blocks_total"), 0);
}

TEST(Feeds, DoNotTakeTheirOwnTracksForPlots) {
  const bool ran = InPrivateNetwork([] {
    const std::string address = "127.0.0.1:8600";
    ServerProcess server({"--asterix-in", address, "--cat062-out", address});
    const UdpPeer radar;
    for (const std::string& datagram : Turns(12)) radar.Send(address, datagram);
    EXPECT_TRUE(
        Eventually([&] { return FeedMetric(server, "feed_skipped_total", "category 62") > 0; }));
    EXPECT_TRUE(Reaches(server, "feed_plots_total", 48));
  });
  if (!ran) GTEST_SKIP() << "this user cannot make a network namespace";
}

TEST(Feeds, MulticastComesInOverTwoNetworksAndGoesOut) {
  const bool ran = InPrivateNetwork([] {
    UdpPeer display("239.1.1.3");
    ServerProcess server({"--asterix-in", "239.1.1.1:0,interface=lo,from=127.0.0.1", "--asterix-in",
                          "239.1.1.2:0,interface=127.0.0.1,from=127.0.0.1", "--cat062-out",
                          display.address() + ",interface=lo"});
    const UdpPeer radar;
    const std::array groups = {FeedOf(server, "239.1.1.1"), FeedOf(server, "239.1.1.2")};
    // Stopped, the server takes both copies at once however slow the machine is.
    server.Signal(SIGSTOP);
    for (const std::string& datagram : Turns(12)) {
      for (const std::string& group : groups) radar.Send(group, datagram);
    }
    server.Signal(SIGCONT);
    EXPECT_TRUE(ShowsEveryAircraft(display));
    EXPECT_TRUE(Reaches(server, "feed_duplicate_datagrams_total", 12));
    EXPECT_TRUE(Reaches(server, "feed_plots_total", 48));
  });
  if (!ran) GTEST_SKIP() << "this user cannot make a network namespace, which multicast needs";
}

TEST(Feeds, CountRefusedSourcesDamageAndOtherCategories) {
  ServerProcess server({"--asterix-in", "127.0.0.1:0,from=127.0.0.2,from=::1"});
  const std::string feed = FeedOf(server);
  const std::string turn = Turns(1)[0];
  UdpPeer("127.0.0.3").Send(feed, turn);
  const UdpPeer radar("127.0.0.2");
  radar.Send(feed, turn.substr(0, turn.size() - 1));
  radar.Send(feed, "");
  radar.Send(feed, FromHex("f0 0007 c0 0709 00"));
  radar.Send(feed, turn);

  EXPECT_TRUE(Reaches(server, "feed_plots_total", kAircraft));
  EXPECT_EQ(FeedMetric(server, "feed_datagrams_total"), 5);
  EXPECT_EQ(FeedMetric(server, "feed_lost_datagrams_total", "refused_source"), 1);
  EXPECT_EQ(FeedMetric(server, "feed_damaged_blocks_total"), 1);
  EXPECT_EQ(FeedMetric(server, "feed_skipped_total", "category 240"), 1);
  EXPECT_THAT(server.Errors(), AllOf(HasSubstr("refused a datagram from 127.0.0.3"),
                                     HasSubstr("datagram 2: a block of category 48 claims")));
}

TEST(Feeds, AccountForEveryDatagramWhenTheKernelsBufferOverflows) {
  constexpr int kSent = 600;  // More than the 16 MB that the buffer can be.
  ServerProcess server({"--asterix-in", "127.0.0.1:0"});
  const std::string feed = FeedOf(server);
  const std::string datagram = asterix::MakeBlock(240, std::string(60'000, 1));
  const UdpPeer radar;
  server.Signal(SIGSTOP);
  for (int i = 0; i < kSent; ++i) radar.Send(feed, datagram);
  server.Signal(SIGCONT);

  const auto dropped = [&] { return FeedMetric(server, "feed_lost_datagrams_total", "kernel"); };
  EXPECT_TRUE(
      Eventually([&] { return FeedMetric(server, "feed_datagrams_total") + dropped() == kSent; }));
  EXPECT_GT(dropped(), 0);
}

TEST(Feeds, CountPlotsThatFindTheQueueFull) {
  ServerProcess server({"--asterix-in", "127.0.0.1:0"});
  const std::string feed = FeedOf(server);
  const UdpPeer radar;
  // A crowd of plots takes longer to track than to decode.
  std::vector<std::string> flood;
  for (int second = 0; second < 8; ++second) {
    std::string records;
    for (int i = 0; i < 4000; ++i) {
      const Plot plot{.time_s = kFeedStartS + 4 * second + i / 1000.0,
                      .position = PolarPosition{1000.0 + i * 7919 % 1000, i * 0.09}};
      records += EncodeRecord(asterix::kCat048, plot, kFeedRadar);
    }
    flood.push_back(asterix::MakeBlock(48, records));
  }
  EXPECT_TRUE(Eventually([&] {
    for (const std::string& datagram : flood) radar.Send(feed, datagram);
    return FeedMetric(server, "feed_lost_plots_total", "queue_full") > 0;
  }));
}

TEST(Feeds, CountPlotsForASceneThatDoesNotExist) {
  ServerProcess server({"--asterix-in", "127.0.0.1:0,scene=north"});
  UdpPeer().Send(FeedOf(server), Turns(1)[0]);
  EXPECT_TRUE(Reaches(server, "feed_lost_plots_total", kAircraft, "no_scene"));
}

void ExpectRefusedFeed(const std::string& flag, const std::string& value, const std::string& rule) {
  const Outcome outcome = Process({Program("radartrack-server"), "--listen", "127.0.0.1:0",
                                   "--http", "127.0.0.1:0", flag, value})
                              .Wait();
  EXPECT_EQ(outcome.exit_code, 1) << value;
  EXPECT_THAT(outcome.errors, AllOf(HasSubstr(flag), HasSubstr(rule)));
}

TEST(Feeds, AMistakeStopsTheServerWithTheRule) {
  const UdpPeer occupant;
  ExpectRefusedFeed("--asterix-in", "127.0.0.1:0,ttl=3", "are scene, interface and from");
  ExpectRefusedFeed("--asterix-in", "127.0.0.1:0,from=radar", "from=radar is not an IP address");
  ExpectRefusedFeed("--asterix-in", "127.0.0.1:0,interface=lo", "only for a multicast group");
  ExpectRefusedFeed("--asterix-in", occupant.address(), "in use");
  ExpectRefusedFeed("--cat062-out", "127.0.0.1:0", "port 0");
  ExpectRefusedFeed("--cat062-out", occupant.address() + ",id=1/256", "an id is SAC/SIC");
  ExpectRefusedFeed("--cat062-out", occupant.address() + ",track_bits=17", "8 to 16 bits");
  ExpectRefusedFeed("--asterix-in", "127.0.0.1:0,cat021_edition=1", "0.23 to 0.26, or 2");
}

TEST(Feeds, BeyondLoopbackNeedNamedSourcesAndAnInterface) {
  const bool ran = InPrivateNetwork([] {
    ExpectRefusedFeed("--asterix-in", "0.0.0.0:0", "from=ADDRESS, or give --insecure");
    ExpectRefusedFeed("--asterix-in", "239.1.1.1:0,from=127.0.0.1,interface=none0", "no interface");
    ExpectRefusedFeed("--asterix-in", "239.1.1.1:0,from=127.0.0.1", "add interface=NAME");
    ServerProcess server({"--asterix-in", "0.0.0.0:0", "--insecure"});
    UdpPeer().Send("127.0.0.1" + FeedOf(server, "0.0.0.0").substr(7), Turns(1)[0]);
    EXPECT_TRUE(Reaches(server, "feed_plots_total", kAircraft));
  });
  if (!ran) GTEST_SKIP() << "this user cannot make a network namespace";
}

}  // namespace
}  // namespace radartrack::test
