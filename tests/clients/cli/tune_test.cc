#include <gmock/gmock.h>

#include <string>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/tests/support/files.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

TEST(TuneCommand, WritesASceneWithTheSimulatedNoiseAndSaysWhatItSaw) {
  const ScratchFolder folder;
  const std::string plots = RunRadartrack({"simulate", "airways", "--duration", "200"}).output;
  const std::string start = folder.Write(
      "start.toml",
      "[[sensor]]\nid = 'main'\nsigma_range_m = 10\nsigma_azimuth_deg = 0.24\nmax_range_m = 2e5\n");
  const Outcome outcome = RunRadartrack({"tune", "-", "--config", start}, {.input = plots});
  ASSERT_EQ(outcome.exit_code, 0) << outcome.errors;

  const SensorConfig sensor = ParseSceneToml(outcome.output).sensors.at(0);
  EXPECT_NEAR(*sensor.sigma_range_m / 30, 1, 0.15);
  EXPECT_NEAR(*sensor.sigma_azimuth_deg / 0.08, 1, 0.15);
  EXPECT_EQ(sensor.max_range_m, 2e5);
  EXPECT_THAT(outcome.errors, testing::ContainsRegex("too large[^.]*[0-9.]+ times sigma_range_m"));
  EXPECT_THAT(outcome.errors, testing::HasSubstr("too small"));
}

TEST(TuneCommand, LeavesItsOutputAloneWhenThereIsTooLittleToTuneFrom) {
  const ScratchFolder folder;
  const std::string scene = folder.Write("scene.toml", "# mine\n");
  const Outcome outcome =
      RunRadartrack({"tune", "-", "-o", scene}, {.input = "time_s,x_m,y_m\n0,1,2\n1,2,3\n"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.errors, testing::HasSubstr("too little was tracked"));
  EXPECT_EQ(ReadFile(scene), "# mine\n");
}

}  // namespace
}  // namespace radartrack::test
