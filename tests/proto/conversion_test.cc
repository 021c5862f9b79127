#include "radartrack/proto/conversion.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "radartrack/tests/proto/full_update.h"

namespace radartrack {
namespace {

using test::FullUpdate;
using testing::ElementsAre;
using testing::VariantWith;

template <typename Message, typename Value>
auto ThroughTheWire(const Value& value) {
  Message sent;
  ToProto(value, sent);
  Message received;
  EXPECT_TRUE(received.ParseFromString(sent.SerializeAsString()));
  return FromProto(received);
}

std::vector<Input> OneOfEachInput() {
  return {
      Plot{1,
           "20/129",
           PolarPosition{2, 3, 4, 5, 6},
           7,
           8,
           07700,
           0xabcdef,
           "Ñ1",
           0,
           257012340,
           0,
           PlotSource::kAis,
           {true, false, true, false}},
      Plot{.time_s = 9,
           .position = CartesianPosition{1, 2, 0, 3, true},
           .flags = {false, true, false, true}},
      Plot{.position = GeodeticPosition{41, 2, 3}},
      Plot{},
      SensorPose{1, "boat", Vector3{1, 2, 3}, {4, 5, 6}, 7},
      SensorPose{.position = GeodeticPoint{1, 2, 3}},
      SensorReport{1, "radar", 0, 4, GeodeticPoint{1, 2, 3}},
      SensorReport{},
      ClockTick{5},
      ClockTick{5, "radar"},
      ClockTick{.time_s = 6, .kind = ClockTick::Kind::kIdle},
      ClockTick{.kind = ClockTick::Kind::kHold},
      ClockTick{.kind = ClockTick::Kind::kRelease},
      EndOfLog{},
  };
}

TEST(Conversion, KeepsAnyOrderOfInputs) {
  std::vector<Input> inputs = OneOfEachInput();
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    std::ranges::shuffle(inputs, random);
    ASSERT_EQ(ThroughTheWire<v1::PlotBatch>(inputs), inputs);
  }
}

// Plots that take the short way through ParseIngestRequest, among those that do not.
std::string MixedRequest() {
  std::vector<Input> inputs = OneOfEachInput();
  inputs.emplace_back(Plot{1, "main", PolarPosition{2, 3, 4}, 5, 6, 07700, 0xabcdef, "KLM1",
                           1ULL << 40, 257012340, 7, PlotSource::kSystemTrack});
  inputs.emplace_back(Plot{.time_s = 8, .position = CartesianPosition{9, 10, 11}});
  inputs.emplace_back(Plot{.position = GeodeticPosition{12, 13}, .number = UINT64_MAX});
  v1::IngestRequest request;
  request.set_scene("north");
  request.set_sequence(300);
  ToProto(inputs, *request.mutable_batch());
  return request.SerializeAsString();
}

// As bytes, by which a NaN equals itself.
std::string Canonical(const std::vector<Input>& inputs, v1::IngestRequest rest) {
  ToProto(inputs, *rest.mutable_batch());
  return rest.SerializeAsString();
}

TEST(Conversion, ParsesARequestAsProtobufDoesWhateverItsBytes) {
  const google::protobuf::LogSilencer silence;
  const std::string sound = MixedRequest();
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string bytes = round % 7 == 0 ? sound + sound : sound;
    for (int i = 0; i < round % 3; ++i)
      bytes[random() % bytes.size()] = static_cast<char>(random());
    v1::IngestRequest whole;
    v1::IngestRequest rest;
    if (!whole.ParseFromString(bytes)) {
      ASSERT_THROW(ParseIngestRequest(bytes, rest), std::invalid_argument) << round;
      continue;
    }
    const std::vector<Input> inputs = ParseIngestRequest(bytes, rest);
    ASSERT_EQ(Canonical(inputs, rest), Canonical(FromProto(whole.batch()), whole)) << round;
    ++accepted;
  }
  EXPECT_GT(accepted, 1500);
  EXPECT_LT(accepted, 2700);
}

TEST(Conversion, PlacesEventsNaturallyByDefault) {
  v1::PlotBatch batch;
  batch.add_plots();
  batch.add_events()->mutable_sensor_pose();
  batch.add_events()->mutable_clock_tick();
  batch.add_events()->set_plots_before(4'000'000'000);
  const auto any = testing::_;
  EXPECT_THAT(FromProto(batch), ElementsAre(VariantWith<SensorPose>(any), VariantWith<Plot>(any),
                                            VariantWith<ClockTick>(any), any));
}

TEST(Conversion, LeavesWhatIsMissingOrTooLargeForTheTrackerToReject) {
  v1::PlotBatch batch;
  batch.add_plots();
  batch.add_plots()->mutable_polar()->set_range_m(1000);
  batch.mutable_plots(1)->set_mode_a(0x10000);
  batch.add_events();
  batch.add_events()->mutable_sensor_pose();
  batch.add_events()->mutable_clock_tick()->set_kind(static_cast<v1::ClockTickKind>(99));
  Tracker tracker({}, {});
  for (const Input& input : FromProto(batch)) EXPECT_TRUE(tracker.Add(input).has_value());
}

// Also checks that the generated code would have written the very same bytes.
v1::TrackUpdate Serialised(const TrackUpdate& update, std::uint64_t sequence = 1) {
  std::string bytes;
  AppendAsResponse(update, sequence, bytes);
  v1::SubscribeResponse response;
  EXPECT_TRUE(response.ParseFromString(bytes));
  response.DiscardUnknownFields();
  EXPECT_EQ(response.SerializeAsString(), bytes);
  EXPECT_EQ(response.updates().at(0).sequence(), sequence);
  return response.updates().at(0);
}

// Of a list, it looks at the first.
void ExpectEveryFieldSet(const google::protobuf::Message& message) {
  const auto& reflection = *message.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  EXPECT_EQ(fields.size(), message.GetDescriptor()->field_count()) << message.GetTypeName();
  for (const auto* field : fields) {
    if (field->message_type() == nullptr) continue;
    ExpectEveryFieldSet(field->is_repeated() ? reflection.GetRepeatedMessage(message, field, 0)
                                             : reflection.GetMessage(message, field));
  }
}

TEST(Conversion, KeepsEveryFieldOfAnUpdate) {
  ExpectEveryFieldSet(Serialised(FullUpdate()));
  EXPECT_EQ(FromProto(Serialised(FullUpdate())), FullUpdate());
  EXPECT_EQ(FromProto(Serialised({}, 0)), TrackUpdate{});
  EXPECT_TRUE(std::signbit(Serialised({.time_s = -0.0}).time_s()));
}

TEST(Conversion, HasRoomForTheLargestUpdate) {
  TrackUpdate update = FullUpdate();
  update.plot = update.merged_into = update.track_id = UINT64_MAX;
  update.mmsi = update.mode_s = update.plot_count = update.health.hits = update.health.misses =
      UINT32_MAX;
  update.mode_a = UINT16_MAX;
  for (const std::size_t size : {1, 127, 128, 20'000}) {
    update.frame = update.sensor = update.callsign = update.name = std::string(size, 'x');
    update.labels = {{update.name, update.name}};
    EXPECT_EQ(FromProto(Serialised(update, UINT64_MAX)), update);
  }
}

TEST(Conversion, KeepsEveryFieldOfAFilter) {
  const TrackFilter filter{
      true, Region{{1, 2}, {3, 4}}, {TrackStatus::kLost}, {5, 6}, {{"kind", "boat"}, {"seen", ""}}};
  EXPECT_EQ(ThroughTheWire<v1::TrackFilter>(filter), filter);
  EXPECT_EQ(ThroughTheWire<v1::TrackFilter>(TrackFilter()), TrackFilter());
}

// These stop compiling when a type gains a member, until the tests' full values have it too.
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wmissing-field-initializers"
SceneConfig FullConfig() {
  return {
      {Motion::kDrone,
       FilterKind::kKalman,
       1,
       2,
       3,
       false,
       4,
       5,
       Confirmation::kMOfN,
       6,
       7,
       8,
       9,
       0,
       false,
       10,
       11,
       12,
       false,
       13,
       14,
       false,
       false,
       false,
       false,
       false,
       false,
       false,
       15,
       false,
       16},
      GeodeticPoint{1, 2, 3},
      {{"a",
        Vector3{1, 2, 3},
        GeodeticPoint{4, 5, 6},
        7,
        false,
        8,
        9,
        10,
        11,
        12,
        13,
        14,
        15,
        16,
        17,
        18,
        Sector{19, 20},
        21,
        22,
        23,
        true,
        24,
        true,
        25,
        Axes::kForwardLeft,
        26},
       {}},
      {{{{1, 2}, {3, 4}, {5, 6}}}},
      {{"room", {{7, 8}}, {{9, 10}}}},
      {{"basin", {{11, 12}}, {{13, 14}}, {15, 16, 17, 18, {Motion::kSea}}, 19}},
      {{"gate", {{20, 21}}, {{22, 23}}, {24, 25, 26, 27, {Motion::kPeople, Motion::kDrone}}}},
      ApproachLimits{28, 29},
  };
}

SceneStatus FullStatus() {
  const SceneConfig config = FullConfig();
  return {0,
          config.tracker,
          config.origin,
          {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, {{26, 0, 27}}, {{0, 0, 28}}, {{0, 0, 0, 29}}},
          {{config.sensors[0], "a", SensorState::kSilent, 12, 13, 14, 15, 16, 17, 18,
            BiasEstimate{19, 20}, BiasEstimate{21, 22}, BiasEstimate{23, 24}, Vector2{30, 31}, true,
            Motion::kSea}},
          25,
          {{"basin", 32, 33}},
          {{"gate", 34, 35}},
          36,
          37,
          38};
}

SceneEvent FullEvent() {
  return {1,
          2,
          EventKind::kCleared,
          "gate",
          3,
          4,
          EventReason::kMerged,
          CrossingDirection::kRightToLeft,
          {5, 6},
          7,
          8,
          9,
          10,
          11};
}
#pragma GCC diagnostic pop

template <typename Message, typename Value>
void ExpectEveryFieldKept(const Value& full) {
  Message message;
  ToProto(full, message);
  ExpectEveryFieldSet(message);
  EXPECT_EQ(ThroughTheWire<Message>(full), full);
  EXPECT_EQ(FromProto(Message()), Value());
}

TEST(Conversion, KeepsEveryFieldOfAScene) {
  ExpectEveryFieldKept<v1::SceneConfig>(FullConfig());
  ExpectEveryFieldKept<v1::SceneStatus>(FullStatus());
}

TEST(Conversion, KeepsEveryFieldOfAnEvent) {
  v1::SceneEvent message;
  ToProto(FullEvent(), message);
  ExpectEveryFieldSet(message);
  EXPECT_EQ(ThroughTheWire<v1::SceneEvent>(FullEvent()), FullEvent());
  EXPECT_EQ(ThroughTheWire<v1::SceneEvent>(SceneEvent()), SceneEvent());
}

TEST(Conversion, KeepsTheSwitchesApart) {
  for (const auto option : {&TrackerOptions::adaptive, &TrackerOptions::retime,
                            &TrackerOptions::calibrate, &TrackerOptions::learn_noise,
                            &TrackerOptions::check_range_rates, &TrackerOptions::suppress_ghosts,
                            &TrackerOptions::limit_returns, &TrackerOptions::pair_by_address}) {
    SceneConfig config;
    config.tracker.*option = false;
    EXPECT_EQ(ThroughTheWire<v1::SceneConfig>(config), config);
  }
}

TEST(Conversion, RefusesAChoiceThatItDoesNotKnow) {
  v1::SceneConfig message;
  message.mutable_tracker()->set_motion(static_cast<v1::Motion>(99));
  EXPECT_THROW(FromProto(message), std::invalid_argument);
}

std::string InCapitals(std::string_view name) {
  std::string capitals(name);
  for (char& letter : capitals) letter = letter == '-' ? '_' : std::toupper(letter);
  return capitals;
}

TEST(Conversion, PairsEnumeratorsOfTheSameName) {
  for (int i = 1; i <= v1::DeletionReason_MAX; ++i) {
    EXPECT_EQ(v1::DeletionReason_Name(i),
              "DELETION_REASON_" + InCapitals(Name(static_cast<DeletionReason>(i))));
  }
  for (int i = 1; i <= v1::ResetReason_MAX; ++i) {
    EXPECT_EQ(v1::ResetReason_Name(i),
              "RESET_REASON_" + InCapitals(Name(static_cast<ResetReason>(i))));
  }
  for (int i = 1; i <= v1::PlotSource_MAX; ++i) {
    EXPECT_EQ(v1::PlotSource_Name(i),
              "PLOT_SOURCE_" + InCapitals(Name(static_cast<PlotSource>(i))));
  }
  for (int i = 1; i <= v1::TrackStatus_MAX; ++i) {
    EXPECT_EQ(v1::TrackStatus_Name(i),
              "TRACK_STATUS_" + InCapitals(Name(*FromProto(static_cast<v1::TrackStatus>(i)))));
  }
  for (int i = 0; i < std::ssize(kMotionNames); ++i) {
    EXPECT_EQ(v1::Motion_Name(i + 1), "MOTION_" + InCapitals(kMotionNames.at(i)));
  }
  for (int i = 0; i < std::ssize(kFilterKindNames); ++i) {
    EXPECT_EQ(v1::FilterKind_Name(i + 1), "FILTER_KIND_" + InCapitals(kFilterKindNames.at(i)));
  }
}

TEST(Conversion, PairsTheKindsOfNotice) {
  using enum Notice::Kind;
  for (const auto& [kind, message] :
       {std::pair(kSensorDiscovered, v1::NOTICE_KIND_SENSOR_DISCOVERED),
        std::pair(kSensorUnplaced, v1::NOTICE_KIND_SENSOR_UNPLACED),
        std::pair(kSensorSilent, v1::NOTICE_KIND_SENSOR_SILENT),
        std::pair(kSensorResumed, v1::NOTICE_KIND_SENSOR_RESUMED),
        std::pair(kClockJump, v1::NOTICE_KIND_CLOCK_JUMP),
        std::pair(kPlotDropped, v1::NOTICE_KIND_PLOT_DROPPED),
        std::pair(kDegraded, v1::NOTICE_KIND_DEGRADED),
        std::pair(kSensorLagging, v1::NOTICE_KIND_SENSOR_LAGGING),
        std::pair(kSensorClock, v1::NOTICE_KIND_SENSOR_CLOCK),
        std::pair(kSensorMisaligned, v1::NOTICE_KIND_SENSOR_MISALIGNED),
        std::pair(kLearned, v1::NOTICE_KIND_LEARNED),
        std::pair(kSettingDoubted, v1::NOTICE_KIND_SETTING_DOUBTED),
        std::pair(kTargetWithheld, v1::NOTICE_KIND_TARGET_WITHHELD)}) {
    EXPECT_EQ(ToProto(kind), message);
    EXPECT_EQ(FromProto(message), kind);
  }
  EXPECT_EQ(FromProto(static_cast<v1::NoticeKind>(99)), std::nullopt);
}

TEST(Conversion, DropsBytesThatWouldSpoilTheMessage) {
  const std::vector<Input> inputs = {Plot{.sensor = "caf\xe9", .callsign = "\xed\xa0\x80Z"}};
  const Plot plot = std::get<Plot>(ThroughTheWire<v1::PlotBatch>(inputs).at(0));
  EXPECT_EQ(plot.sensor, "caf");
  EXPECT_EQ(plot.callsign, "Z");
}

}  // namespace
}  // namespace radartrack
