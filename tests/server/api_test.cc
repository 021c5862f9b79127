#include <thread>

#include "radartrack/tests/server/connection.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;

class Api : public testing::Test {
 protected:
  using Stub = Connection::Stub;

  Api() { client_.Reconfigure(GridConfig()); }

  static v1::SubscribeRequest LosslessRequest() {
    v1::SubscribeRequest request;
    request.set_lossless(true);
    return request;
  }

  // Appends updates until the cursor reaches `sequence`.
  static void ReadUpTo(const SubscribeCall& call, std::uint64_t sequence,
                       std::vector<TrackUpdate>& updates) {
    v1::SubscribeResponse response;
    do {
      ASSERT_TRUE(call->Read(&response));
      for (const auto& update : response.updates()) updates.push_back(FromProto(update));
    } while (!response.has_cursor() || response.cursor().sequence() < sequence);
  }

  ServerProcess server_{{"--backlog-mb", "4"}};
  Connection client_{server_};
};

TEST_F(Api, PublishesWhatAnOfflineTrackerGivesHoweverTheInputIsCut) {
  const SubscribeCall subscription = client_.Subscribe(LosslessRequest());
  std::vector<TrackUpdate> updates;
  ReadUpTo(subscription, 0, updates);
  std::vector<Input> inputs;
  for (int second = 0; second < 60; ++second)
    std::ranges::copy(ChangingFrame(second), back_inserter(inputs));

  const IngestCall ingest = client_.Ingest();
  std::uint64_t batches = 0;
  for (auto next = inputs.begin(); next != inputs.end();) {
    const auto first = std::exchange(next, std::ranges::next(next, batches * 7 % 50, inputs.end()));
    ASSERT_TRUE(ingest->Write(RecordedBatch({first, next}, ++batches)));
  }
  ingest->WritesDone();
  v1::IngestResponse answer;
  for (std::uint64_t sequence = 1; sequence <= batches; ++sequence) {
    ASSERT_TRUE(ingest->Read(&answer));
    ASSERT_EQ(answer.sequence(), sequence);
  }
  EXPECT_THAT(ingest->Finish(), HasStatus(grpc::OK));
  ReadUpTo(subscription, answer.update_sequence(), updates);
  EXPECT_EQ(updates, OfflineUpdates(60));

  v1::ListTracksRequest pages;
  pages.set_page_size(7);
  EXPECT_EQ(client_.ListTracks(pages).size(), PictureOf(updates).size());
  EXPECT_EQ(PictureOf(client_.ListTracks(pages)), PictureOf(updates));
}

TEST_F(Api, RefusesAPageTokenThatItDidNotGive) {
  for (const char* token : {"7a", "-1", "99999999999999999999"}) {
    v1::ListTracksRequest request;
    request.set_page_token(token);
    EXPECT_THAT(client_.Call(&Stub::ListTracks, request),
                HasStatus(grpc::INVALID_ARGUMENT, "page_token"));
  }
}

TEST_F(Api, RejectsABadPlotByPositionAndKeepsTheRest) {
  v1::IngestRequest request = RecordedBatch(GridFrame(6, 0));
  v1::PlotBatch& batch = *request.mutable_batch();
  batch.mutable_plots(1)->mutable_cartesian()->set_x_m(NAN);
  batch.mutable_plots(2)->mutable_polar()->set_range_m(-1);
  batch.mutable_plots(4)->set_sensor("stranger");
  batch.add_events();
  v1::IngestResponse answer;
  ASSERT_THAT(client_.Send(request, &answer), HasStatus(grpc::OK));
  EXPECT_EQ(answer.plots_accepted(), 3);
  ASSERT_EQ(answer.rejections_size(), 4);
  EXPECT_EQ(answer.rejections(0).plot_index(), 1);
  EXPECT_THAT(answer.rejections(1).message(), HasSubstr("range_m"));
  EXPECT_EQ(answer.rejections(2).plot_index(), 4);
  EXPECT_EQ(answer.rejections(2).cause(), v1::REJECTION_CAUSE_UNKNOWN_SENSOR);
  EXPECT_EQ(answer.rejections(3).event_index(), 1);
}

TEST_F(Api, AnswersAFullBatchOfBadPlotsAndRefusesALargerOne) {
  v1::IngestRequest request;
  for (std::size_t i = 0; i < kMaxBatchInputs; ++i) request.mutable_batch()->add_plots();
  v1::IngestResponse answer;
  EXPECT_THAT(client_.Send(request, &answer), HasStatus(grpc::OK));
  EXPECT_EQ(answer.rejections_size(), kMaxBatchInputs);
  request.mutable_batch()->add_events();
  EXPECT_THAT(client_.Send(request), HasStatus(grpc::RESOURCE_EXHAUSTED, "limit is 100000"));
}

TEST_F(Api, NamesWhatIsWrongWithAStream) {
  v1::IngestRequest request;
  request.set_producer_id("producer");
  EXPECT_THAT(client_.Send(request), HasStatus(grpc::INVALID_ARGUMENT, "sequence"));
  request.set_sequence(1);
  request.set_scene("elsewhere");
  EXPECT_THAT(client_.Send(request), HasStatus(grpc::NOT_FOUND, "elsewhere"));
  const IngestCall ingest = client_.Ingest();
  ingest->Write({});
  ingest->Write(request);
  EXPECT_THAT(ReadToEnd<v1::IngestResponse>(ingest),
              HasStatus(grpc::INVALID_ARGUMENT, "another scene"));

  v1::SubscribeRequest subscription;
  subscription.mutable_filter()->add_statuses(v1::TRACK_STATUS_UNSPECIFIED);
  EXPECT_THAT(ReadToEnd<v1::SubscribeResponse>(client_.Subscribe(subscription)),
              HasStatus(grpc::INVALID_ARGUMENT, "statuses"));
}

TEST_F(Api, CreatesListsAndDeletesScenes) {
  v1::CreateSceneRequest create;
  create.set_scene("harbour");
  create.set_config_toml("[tracker]\nmotoin = 'sea'\n");
  EXPECT_THAT(client_.Call(&Stub::CreateScene, create),
              HasStatus(grpc::INVALID_ARGUMENT, "motoin"));
  create.mutable_config()->mutable_tracker()->set_max_speed_mps(-1);
  EXPECT_THAT(client_.Call(&Stub::CreateScene, create),
              HasStatus(grpc::INVALID_ARGUMENT, "max_speed_mps"));
  create.set_config_toml("[tracker]\nmotion = 'sea'\n");
  v1::CreateSceneResponse created;
  EXPECT_THAT(client_.Call(&Stub::CreateScene, create, &created), HasStatus(grpc::OK));
  EXPECT_EQ(created.scene().config().tracker().motion(), v1::MOTION_SEA);
  EXPECT_THAT(client_.Call(&Stub::CreateScene, create), HasStatus(grpc::ALREADY_EXISTS));

  v1::ListScenesResponse list;
  EXPECT_THAT(client_.Call(&Stub::ListScenes, {}, &list), HasStatus(grpc::OK));
  ASSERT_EQ(list.scenes_size(), 2);
  EXPECT_EQ(list.scenes(1).name(), "harbour");

  v1::SubscribeRequest subscribe;
  subscribe.set_scene("harbour");
  const SubscribeCall subscription = client_.Subscribe(subscribe);
  subscription->WaitForInitialMetadata();
  v1::DeleteSceneRequest remove;
  remove.set_scene("harbour");
  EXPECT_THAT(client_.Call(&Stub::DeleteScene, remove), HasStatus(grpc::OK));
  EXPECT_THAT(ReadToEnd<v1::SubscribeResponse>(subscription),
              HasStatus(grpc::NOT_FOUND, "deleted"));
}

TEST_F(Api, SendsAHundredThousandTracksWithinTheDefaultMessageLimit) {
  const std::vector<Input> frame = GridFrame(100'000, 0);
  ASSERT_THAT(client_.Send(RecordedBatch({frame.begin(), frame.end() - 1})), HasStatus(grpc::OK));
  ASSERT_THAT(client_.Send(RecordedBatch({frame.back()})), HasStatus(grpc::OK));
  v1::SubscribeRequest request;
  request.mutable_filter()->set_include_tentative(true);
  std::vector<TrackUpdate> snapshot;
  ReadUpTo(client_.Subscribe(request), 0, snapshot);
  EXPECT_EQ(snapshot.size(), 100'000);
}

TEST_F(Api, IsNotHeldUpByStuckSubscribers) {
  ConnectionOptions small_window;
  small_window.arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  const Connection stuck(server_, small_window);
  const SubscribeCall stuck_plain = stuck.Subscribe();
  const SubscribeCall stuck_lossless = stuck.Subscribe(LosslessRequest());
  const SubscribeCall healthy = client_.Subscribe(LosslessRequest());
  ASSERT_TRUE(Eventually([&] { return client_.GetScene().subscribers() == 3; }));

  std::vector<TrackUpdate> all;
  v1::IngestResponse answer;
  for (int second = 0; second < 60; ++second) {
    client_.Send(RecordedBatch(GridFrame(second < 40 ? 1000 : 900, second)), &answer);
    ReadUpTo(healthy, answer.update_sequence(), all);
  }
  std::vector<TrackUpdate> conflated;
  ReadUpTo(stuck_plain, answer.update_sequence(), conflated);
  EXPECT_LT(conflated.size(), all.size() / 2);
  EXPECT_EQ(PictureOf(conflated).size(), 900);
  EXPECT_EQ(PictureOf(conflated), PictureOf(all));
  EXPECT_THAT(ReadToEnd<v1::SubscribeResponse>(stuck_lossless),
              HasStatus(grpc::DATA_LOSS, "fell behind"));

  healthy.context->TryCancel();
  stuck_plain.context->TryCancel();
  EXPECT_TRUE(Eventually([&] { return client_.GetScene().subscribers() == 0; }));
}

// By default, gRPC's server hangs up at the third ping on a quiet stream within five minutes.
TEST_F(Api, BearsKeepalivePingsOnAQuietStream) {
  ConnectionOptions options;
  options.arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 1200);
  options.arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  const Connection pinging(server_, options);
  const SubscribeCall subscription = pinging.Subscribe(LosslessRequest());
  std::this_thread::sleep_for(std::chrono::seconds(7));
  client_.Send(RecordedBatch(GridFrame(1, 0)));
  std::vector<TrackUpdate> updates;
  ReadUpTo(subscription, 1, updates);
}

TEST_F(Api, SurvivesTwentyThousandPlotsOnOneSpotAndSaysItDegraded) {
  for (int second = 0; second < 3; ++second) {
    std::vector<Input> frame = GridFrame(1, second);
    frame.insert(frame.begin(), 19'999, Input(frame.front()));
    ASSERT_THAT(client_.Send(RecordedBatch(frame)), HasStatus(grpc::OK));
  }
  EXPECT_GT(client_.GetScene().status().counters().plots_degraded(), 0);
}

}  // namespace
}  // namespace radartrack::test
