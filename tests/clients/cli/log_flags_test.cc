#include <fmt/core.h>
#include <gmock/gmock.h>

#include "radartrack/core/formats/asterix/encoding/encoder.h"
#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(LogFlags, TheScanPeriodTimesFramesAndOverridesTheScene) {
  const ScratchFolder folder;
  std::string table = "frame,sensor,x_m,y_m\n";
  for (int frame = 0; frame < 40; frame += 2) {
    table += fmt::format("{0},a,{0},50\n{0},b,{0},-50\n", frame);
  }
  const Outcome outcome =
      RunRadartrack({"inspect", folder.Write("log.csv", table), "--scan-period", "0.25", "--config",
                     folder.Write("scene.toml", "[[sensor]]\nid = \"a\"\nscan_period_s = 3\n")});
  EXPECT_THAT(outcome.output,
              AllOf(HasSubstr("time_s 0.000 to 9.500"), HasSubstr("scan_period_s = 0.25"),
                    Not(HasSubstr("scan_period_s = 3")), Not(HasSubstr("scan_period_s = 0.5"))));
}

TEST(LogFlags, AVehiclesAxesAndPoseSurviveConversion) {
  const ScratchFolder folder;
  const std::string log =
      folder.Write("log.csv", "time_s,x_m,y_m,own_x_m,own_y_m,heading_deg\n0,60,3,7,8,180\n");
  const Outcome outcome = RunRadartrack({"convert", log, "--axes", "forward-left", "-q"});
  EXPECT_EQ(outcome.output,
            "time_s,x_m,y_m,from_sensor,own_x_m,own_y_m,heading_deg,own_vx_mps,own_vy_mps\n"
            "0,3,-60,true,7,8,180,0,0\n");
  EXPECT_EQ(outcome.errors, "");
}

TEST(LogFlags, ALogOfSkippedCategoriesIsSaidToBeThat) {
  const ScratchFolder folder;
  const std::string weather = asterix::MakeBlock(8, "\xc0\x07\x09\xfe");
  const std::string plot = asterix::EncodeBlock({.position = PolarPosition{1852, 90}}, 0x0709);
  EXPECT_THAT(RunRadartrack({"convert", folder.Write("a.ast", weather)}).errors,
              HasSubstr("sound ASTERIX, but only of categories that are skipped (8)"));
  EXPECT_THAT(
      RunRadartrack({"convert", folder.Write("b.ast", weather + plot), "--skip-category", "48"})
          .errors,
      HasSubstr("skipped (48, 8)"));
}

}  // namespace
}  // namespace radartrack::test
