#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

class SmoothFlag : public testing::Test {
 protected:
  void SetUp() override {
    const Outcome outcome = RunRadartrack(
        {"simulate", "terminal", "--duration", "120", "--folder", folder_.Path(""), "-q"});
    ASSERT_EQ(outcome.exit_code, 0);
    EXPECT_EQ(outcome.errors, "");
  }

  ScratchFolder folder_;
  const std::string log_ = folder_.Path("plots.csv");
};

TEST_F(SmoothFlag, APipeGivesWhatAFileDoesAndNothingIsSaidTwice) {
  const std::string plots = ReadFile(log_) + "bad row\n";
  const Outcome piped = RunRadartrack({"track", "-", "--smooth"}, {.input = plots});
  const Outcome filtered = RunRadartrack({"track", "-"}, {.input = plots});
  EXPECT_EQ(piped.output, RunRadartrack({"track", log_, "--smooth"}).output);
  EXPECT_NE(piped.output, filtered.output);
  const auto before_counts = [](const Outcome& outcome) {
    return outcome.errors.substr(0, outcome.errors.find("Fates of plots:"));
  };
  EXPECT_THAT(piped.errors, testing::HasSubstr("bad row"));
  EXPECT_EQ(before_counts(piped), before_counts(filtered));
}

TEST_F(SmoothFlag, SaysWhereItCouldNotKeepThePlots) {
  const Outcome outcome = RunRadartrack({"track", log_, "--smooth"},
                                        {.environment = {{"TMPDIR", folder_.Path("absent")}}});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.errors, testing::ContainsRegex("absent.*TMPDIR"));
}

TEST_F(SmoothFlag, WritesEveryFormat) {
  const std::string scene = folder_.Write(
      "placed.toml", "[[sensor]]\nid = \"main\"\nlatitude_deg = 50.0\nlongitude_deg = 1.0\n");
  const auto track = [&](const char* format) {
    return RunRadartrack({"track", log_, "-c", scene, "--smooth", "--format", format}).output;
  };
  EXPECT_GT(nlohmann::json::parse(track("geojson"))["features"].size(), 10);
  const std::string rows = track("jsonl");
  EXPECT_EQ(nlohmann::json::parse(rows.substr(0, rows.find('\n')))["status"], "confirmed");
}

TEST(SmoothedRadars, AreAlignedFromTheirFirstPlots) {
  const ScratchFolder folder;
  RunRadartrack({"simulate", "misaligned", "--duration", "300", "--targets", "20", "--folder",
                 folder.Path("")});
  const std::string truth = ReadFile(folder.Path("truth.csv"));
  const std::string start = folder.Write("start.csv", truth.substr(0, truth.find("\n20,") + 1));
  const auto error_m = [&](const char* flag) {
    const Outcome tracks =
        RunRadartrack({"track", folder.Path("plots.csv"), "-c", folder.Path("scene.toml"), flag});
    const Outcome score = RunRadartrack({"evaluate", "-", "--truth", start, "--format", "json"},
                                        {.input = tracks.output});
    return nlohmann::json::parse(score.output)["position_rmse_m"].get<double>();
  };
  EXPECT_LT(error_m("--smooth"), 0.35 * error_m("-q"));
}

TEST(SmoothedReferenceScenarios, HaveAtMost62PercentOfTheError) {
  if (!DataFolder()) GTEST_SKIP() << "RADARTRACK_DATA is not set";
  double product = 1;
  for (const char* name :
       {"airways", "clutter", "crossing", "harbour", "manoeuvre", "two-radars"}) {
    const std::filesystem::path folder = *DataFolder() / "scenarios" / name;
    const auto score = [&](const char* flag) {
      const Outcome tracks =
          RunRadartrack({"track", folder / "plots.csv", "-c", folder / "scene.toml", flag});
      return nlohmann::json::parse(
          RunRadartrack({"evaluate", "-", "--truth", folder, "--format", "json"},
                        {.input = tracks.output})
              .output);
    };
    const nlohmann::json smoothed = score("--smooth");
    product *= smoothed["gospa_m"].get<double>() / score("-q")["gospa_m"].get<double>();
    EXPECT_NEAR(smoothed["inside_ellipse_share"].get<double>(), 0.945, 0.045) << name;
  }
  EXPECT_LE(std::pow(product, 1.0 / 6), 0.62);
}

}  // namespace
}  // namespace radartrack::test
