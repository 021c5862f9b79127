#include <fmt/core.h>
#include <gmock/gmock.h>

#include "radartrack/core/formats/asterix/encoding/cat062_encoder.h"
#include "radartrack/tests/core/formats/asterix/fixtures.h"
#include "radartrack/tests/support/tshark.h"

namespace radartrack::test {
namespace {

TrackUpdate SystemTrack(std::uint64_t id, TrackStatus status = TrackStatus::kConfirmed,
                        const std::string& frame = "") {
  return {.track_id = id, .status = status, .ever_confirmed = true, .frame = frame};
}

TEST(Cat062, TsharkReadsEveryValue) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  TrackUpdate update = SystemTrack(65536 + 42);
  update.time_s = kRecordingDayS + 3600.5;
  update.position_m = {-123456.5, 7890, 10668};
  update.velocity_mps = {-200.25, 99.5, -5.08};
  update.acceleration_mps2 = {-1.25, 100};
  update.has_height = true;
  update.covariance(StateCovariance::kX, StateCovariance::kX) = 900;
  update.covariance(StateCovariance::kY, StateCovariance::kY) = 6.25;
  update.geodetic = {-33.9461, 151.1772};
  update.mode_a = 07421;
  update.mode_s = 0x7C1234;
  update.callsign = "TST42";
  update.plot = 1;
  update.plot_altitude_m = 10698.48;

  const TsharkRecord record =
      DecodeWithTshark(asterix::Cat062Encoder(25 << 8 | 100).Encode({&update, 1}).blocks).at(0);
  const std::vector<std::pair<std::string, double>> expected = {
      {"010_SAC", 25},       {"010_SIC", 100},      {"040_VALUE", 42},
      {"070_VALUE", 3600.5}, {"105_LAT", -33.9461}, {"105_LON", 151.1772},
      {"100_X", -123456.5},  {"100_Y", 7890},       {"185_VX", -200.25},
      {"185_VY", 99.5},      {"210_AX", -1.25},     {"210_AY", 31.75},
      {"060_MODE3A", 07421}, {"136_VALUE", 351},    {"135_CTB", 350},
      {"220_VALUE", -1000},  {"500_APC_X", 30},     {"500_APC_Y", 2.5},
      {"080_CNF", 0},        {"080_CST", 0},        {"380_ADR_VALUE", 0x7C1234}};
  for (const auto& [field, value] : expected) {
    EXPECT_NEAR(record.Number("062_" + field), value, 3e-6) << field;
  }
  EXPECT_EQ(record.Text("062_245_CHR"), "TST42   ");
  EXPECT_EQ(record.Text("062_380_ID_VALUE"), "TST42   ");
}

TEST(Cat062, BeginsCoastsAndEndsTracksUnderNumbersThatNeverClash) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  const std::vector<TrackUpdate> updates = {SystemTrack(5),
                                            SystemTrack(65536 + 5),
                                            SystemTrack(5, TrackStatus::kCoasting),
                                            SystemTrack(5, TrackStatus::kLost),
                                            SystemTrack(5),
                                            SystemTrack(65536 + 5, TrackStatus::kLost),
                                            SystemTrack(65536 + 5, TrackStatus::kDeleted)};
  std::vector<std::string> story;
  for (const auto& record : DecodeWithTshark(asterix::Cat062Encoder(1).Encode(updates).blocks)) {
    story.push_back(std::to_string(static_cast<int>(record.Number("062_040_VALUE"))) +
                    (record.Number("062_080_TSE") == 1   ? " ends"
                     : record.Number("062_080_TSB") == 1 ? " begins"
                     : record.Number("062_080_CST") == 1 ? " coasts"
                                                         : ""));
  }
  EXPECT_THAT(story,
              ElementsAre("5 begins", "6 begins", "5 coasts", "5 ends", "5 begins", "6 ends"));
}

TEST(Cat062, NeverOverlaysFrames) {
  asterix::Cat062Encoder encoder(1);
  const std::vector<TrackUpdate> updates = {SystemTrack(1, TrackStatus::kConfirmed, "a"),
                                            SystemTrack(2, TrackStatus::kConfirmed, "b")};
  EXPECT_EQ(encoder.Encode(updates).in_other_frames, 1U);
  EXPECT_EQ(encoder.Encode(std::vector{SystemTrack(3)}).records, 1U);
  EXPECT_EQ(encoder.Encode(updates).records, 1U) << "the end of track 1";
  EXPECT_EQ(encoder.Encode(updates).in_other_frames, 2U);
}

TEST(Cat062, FillsDatagramsAndCountsTracksBeyondItsNumbers) {
  std::vector<TrackUpdate> updates;
  for (std::uint64_t id = 1; id <= 65536 + 3; ++id) updates.push_back(SystemTrack(id));
  const asterix::Cat062Encoder::Output output = asterix::Cat062Encoder(1).Encode(updates);
  EXPECT_EQ(output.records, 65536U);
  EXPECT_EQ(output.without_number, 3U);
  EXPECT_THAT(output.blocks.at(0).size(), testing::AllOf(testing::Gt(1300U), testing::Le(1400U)));
}

TrackUpdate Seen(double time_s, const std::string& sensor, PlotSource source,
                 std::optional<double> altitude_m = {}, TargetFlags flags = {}) {
  TrackUpdate update = SystemTrack(1);
  update.time_s = time_s;
  update.plot = 0;
  update.sensor = sensor;
  update.plot_source = source;
  update.plot_altitude_m = altitude_m;
  update.flags = flags;
  update.mode_a = 01234;
  return update;
}

// For each record, those of `fields` that it has and that are not zero.
std::vector<std::string> Said(const std::vector<std::string>& blocks,
                              const std::vector<std::string>& fields) {
  std::vector<std::string> lines;
  for (const TsharkRecord& record : DecodeWithTshark(blocks)) {
    std::string& line = lines.emplace_back();
    for (const std::string& field : fields) {
      if (!record.fields.contains("062_" + field) || record.Number("062_" + field) == 0) continue;
      line += fmt::format("{}{}={}", line.empty() ? "" : " ", field.substr(4),
                          record.Number("062_" + field));
    }
  }
  return lines;
}

TEST(Cat062, SaysWhichSensorsSawATrackAndWhen) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  using enum PlotSource;
  const std::vector<TrackUpdate> updates = {Seen(100, "a", kSecondary, 3048, {.spi = true}),
                                            Seen(102, "b", kPrimary),
                                            Seen(110, "b", kModeSCombined),
                                            Seen(120, "b", kPrimary),
                                            Seen(121, "c", kAdsB, 6096),
                                            Seen(200, "d", kMultilateration)};
  const auto blocks = asterix::Cat062Encoder(1).Encode(updates).blocks;
  EXPECT_THAT(Said(blocks, {"080_MON", "080_SPI", "080_PSR", "080_SSR", "080_MDS", "080_ADS"}),
              ElementsAre("MON=1 SPI=1 PSR=1 MDS=1 ADS=1", "SPI=1 MDS=1 ADS=1", "ADS=1",
                          "MON=1 SSR=1 ADS=1", "SSR=1", "MON=1 PSR=1 SSR=1 MDS=1 ADS=1"));
  const std::vector<TsharkRecord> records = DecodeWithTshark(blocks);
  const std::vector<std::pair<std::string, double>> at_120_s = {
      {"290_TRK_VALUE", 20}, {"290_PSR_VALUE", 0},  {"290_SSR_VALUE", 20}, {"290_MDS_VALUE", 10},
      {"295_MFL_VALUE", 20}, {"295_MDA_VALUE", 10}, {"136_VALUE", 100},    {"015_VALUE", 1}};
  for (const auto& [field, value] : at_120_s) {
    EXPECT_EQ(records.at(3).Number("062_" + field), value) << field;
  }
  EXPECT_FALSE(records[3].fields.contains("062_290_ES_VALUE"));
  EXPECT_EQ(records.at(5).Number("062_290_ES_VALUE"), 63.75);
  EXPECT_EQ(records[5].Number("062_290_MLT_VALUE"), 0);
}

TEST(Cat062, FlagsTargetsThatAreNotReal) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  std::vector<TrackUpdate> updates;
  for (const TargetFlags flags :
       {TargetFlags{}, {.test = true}, {.simulated = true}, {.reflection = true}}) {
    updates.push_back(Seen(1, "a", PlotSource::kSecondary, {}, flags));
  }
  EXPECT_THAT(
      Said(asterix::Cat062Encoder(1).Encode(updates).blocks, {"080_SIM", "080_PFT", "340_TYP_TST"}),
      ElementsAre("", "TYP_TST=1", "SIM=1", "PFT=1"));
}

TEST(Cat062, GivesTheMovementAndTheVelocityFromTrueNorth) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  std::vector<TrackUpdate> updates(4, SystemTrack(1));
  for (TrackUpdate& update : updates) update.velocity_mps = {0, 100, -10};
  updates[1].acceleration_mps2 = {5, -1};
  updates[1].has_height = true;
  updates[1].position_m.z = 3048;
  updates[2].acceleration_mps2 = {-5, 1};
  updates[3].geodetic = {60, 10, 100, 30};
  EXPECT_THAT(
      Said(asterix::Cat062Encoder(1).Encode(updates).blocks,
           {"200_TRANS", "200_LONG", "200_VERT", "185_VX", "080_MRH", "130_VALUE", "136_VALUE"}),
      ElementsAre("VERT=3", "TRANS=1 LONG=2 VERT=2 MRH=1 VALUE=10000", "TRANS=2 LONG=1 VERT=3",
                  "VERT=3 VX=50"));
}

TEST(Cat062, SuitsADisplayWithShortNumbersAndNoItem245) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  asterix::Cat062Encoder encoder(1, {.service = 7, .track_number_bits = 12, .item_245 = false});
  std::vector<TrackUpdate> updates = {SystemTrack(4095), SystemTrack(8191)};
  updates[0].callsign = "TST42";
  const auto records = DecodeWithTshark(encoder.Encode(updates).blocks);
  EXPECT_EQ(records.at(0).Number("062_015_VALUE"), 7);
  EXPECT_EQ(records[0].Text("062_380_ID_VALUE"), "TST42   ");
  EXPECT_FALSE(records[0].fields.contains("062_245_CHR"));
  EXPECT_EQ(records[0].Number("062_040_VALUE"), 4095);
  EXPECT_EQ(records.at(1).Number("062_040_VALUE"), 0);
  for (std::uint64_t id = 10'000; id < 10'000 + 4096; ++id) updates.push_back(SystemTrack(id));
  EXPECT_EQ(encoder.Encode(updates).without_number, 2U);
}

TEST(Cat062, EndsTheTracksThatASnapshotLacksAndAllAtTheEnd) {
  if (!HasTshark()) GTEST_SKIP() << "tshark is not installed";
  const std::vector<std::string> fields = {"040_VALUE", "080_TSB", "080_TSE"};
  asterix::Cat062Encoder encoder(1);
  encoder.Encode(std::vector{SystemTrack(1), SystemTrack(2)});
  encoder.BeginSnapshot();
  std::vector<std::string> blocks = encoder.Encode(std::vector{SystemTrack(2)}).blocks;
  blocks.push_back(encoder.EndSnapshot().blocks.at(0));
  blocks.push_back(encoder.EndAll().blocks.at(0));
  EXPECT_THAT(Said(blocks, fields), ElementsAre("VALUE=2", "VALUE=1 TSE=1", "VALUE=2 TSE=1"));
  EXPECT_THAT(encoder.EndAll().blocks, IsEmpty());
}

}  // namespace
}  // namespace radartrack::test
