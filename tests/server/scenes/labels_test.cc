#include "radartrack/core/geometry/plane.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

// Split plots start a second track. From then on the two have one plot between them.
void SendTwins(server::Scene& scene, int first_s, int end_s) {
  for (int t = first_s; t < end_s; ++t) {
    std::vector<Input> inputs;
    for (int plot = 0; plot < (t < 4 ? 2 : 1); ++plot) {
      const double side_m = (t + plot) % 2 == 0 ? 20 : -20;
      const Vector2 place_m{200.0 * t - 10'000, 20'000 + side_m};
      inputs.emplace_back(
          Plot{1.0 * t, "main", PolarPosition{Length(place_m), AzimuthDeg(place_m)}});
    }
    inputs.emplace_back(ClockTick{1.0 * t});
    Send(scene, RecordedBatch(inputs));
  }
}

void Label(server::Scene& scene, std::uint64_t track_id, const Labels& labels) {
  v1::SetLabelsRequest change;
  change.set_track_id(track_id);
  change.mutable_labels()->insert(labels.begin(), labels.end());
  scene.SetLabels(change);
}

TEST(Labels, FollowAMergeAndTheSurvivorsOwnStand) {
  SceneConfig config = GridConfig();
  config.sensors = {{.id = "main",
                     .rotating = false,
                     .scan_period_s = 1,
                     .sigma_range_m = 20,
                     .sigma_azimuth_deg = 0.06}};
  LoneScenes scenes({.default_config = config});
  const auto scene = scenes.Find("");
  Watcher watcher(*scene, {.lossless = true});
  SendTwins(*scene, 0, 4);
  Label(*scene, 1, {{"verdict", "airliner"}});
  Label(*scene, 2, {{"verdict", "bird"}, {"note", "seen"}});
  SendTwins(*scene, 4, 40);
  watcher.Read();
  ASSERT_EQ(watcher.picture.size(), 1);
  EXPECT_EQ(watcher.picture.at(1).labels, (Labels{{"verdict", "airliner"}, {"note", "seen"}}));
}

}  // namespace
}  // namespace radartrack::test
