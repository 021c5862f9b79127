#include "radartrack/clients/cpp/event_subscriber.h"
#include "radartrack/tests/clients/cpp/scene_fixture.h"
#include "radartrack/tests/support/files.h"

namespace radartrack::client {
namespace {

using testing::ElementsAre;

// Each of Traffic's targets crosses one of these every ten seconds.
SceneConfig SceneWithLines() {
  SceneConfig config = StaringScene();
  for (const double x_m : {1050, 2050, 3050}) {
    config.lines.push_back({.name = std::to_string(x_m), .points_m = {{x_m, 0}, {x_m, 20'000}}});
  }
  return config;
}

TEST(EventSubscriber, DeliversEachEventOnceAcrossACrash) {
  const test::ScratchFolder folder;
  ServedScene scene({"--data-dir", folder.Path("data")});
  scene.client().AdjustScene("default", SceneWithLines());
  std::vector<std::uint64_t> sequences;
  const EventSubscriber subscriber(
      scene.client(), {.on_events = [&](std::span<const SceneEvent> events, const EventCursor&) {
        for (const SceneEvent& event : events) sequences.push_back(event.sequence);
      }});
  subscriber.CatchUp();
  scene.Send(Traffic(0, 15));
  subscriber.CatchUp(3);
  scene.Restart();
  scene.Send(Traffic(15, 35));
  subscriber.CatchUp(9);
  EXPECT_THAT(sequences, ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 9));
}

TEST(Client, PagesThroughALabelledTracksHistory) {
  const ServedScene scene;
  scene.Send(Traffic(0, 10));
  const Labels labels = {{"verdict", "airliner"}};
  EXPECT_EQ(scene.client().SetLabels("default", 2, labels), labels);
  scene.Send(Traffic(10, 20));

  HistoryQuery query{.track_ids = {2}, .from_time_s = 8, .to_time_s = 11.5, .page_size = 2};
  std::vector<std::pair<double, bool>> times_and_labelled;
  do {
    const HistoryPage page = scene.client().GetHistory(query);
    EXPECT_TRUE(page.from_first_update);
    for (const TrackUpdate& update : page.updates)
      times_and_labelled.emplace_back(update.time_s, update.labels == labels);
    query.page_token = page.next_page_token;
  } while (!query.page_token.empty());
  using testing::Pair;
  EXPECT_THAT(times_and_labelled, ElementsAre(Pair(8, false), Pair(9, false), Pair(9, true),
                                              Pair(10, true), Pair(11, true)));
}

}  // namespace
}  // namespace radartrack::client
