// The accuracy that the tracker promises, on the reference data beside Stone Soup's scores.

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "radartrack/core/formats/text/csv_reader.h"
#include "radartrack/tests/support/files.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

using PeerScore = std::map<std::string, double>;

class AccuracyBesidePeer : public testing::Test {
 protected:
  void SetUp() override {
    if (!DataFolder()) GTEST_SKIP() << "RADARTRACK_DATA is not set";
  }

  // For each folder in `group`.
  static std::map<std::filesystem::path, PeerScore> PeerScores(std::string_view group) {
    ReadReport report({}, /*strict=*/true);
    CsvReader csv(*DataFolder() / "peer_scores.csv", {}, report);
    std::map<std::filesystem::path, PeerScore> scores;
    while (csv.Next()) {
      const std::string_view folder = csv.cells()[csv.Require("folder")];
      if (!folder.starts_with(group)) continue;
      for (std::size_t column = 0; column < csv.columns().size(); ++column) {
        const auto value = csv.Number(column);
        if (value) scores[*DataFolder() / folder][csv.columns()[column]] = *value;
      }
    }
    EXPECT_FALSE(scores.empty());
    return scores;
  }

  // `against` is "truth" or "origins".
  nlohmann::json OurScore(const std::filesystem::path& folder, const std::string& log,
                          const std::string& against) const {
    const std::string tracks = scratch_.Path("tracks.csv");
    const Outcome tracked =
        RunRadartrack({"track", folder / log, "--config", folder / "scene.toml", "-o", tracks});
    EXPECT_EQ(tracked.exit_code, 0) << tracked.errors;
    return nlohmann::json::parse(RunRadartrack({"evaluate", tracks, "--" + against,
                                                folder / (against + ".csv"), "--format", "json"})
                                     .output);
  }

  ScratchFolder scratch_;
};

TEST_F(AccuracyBesidePeer, TracksTheScenariosMoreCloselyWithHonestEllipses) {
  const auto peers = PeerScores("scenarios");
  double product_of_shares = 1;
  double switches = 0;
  double peer_switches = 0;
  for (const auto& [folder, peer] : peers) {
    SCOPED_TRACE(folder);
    const nlohmann::json ours = OurScore(folder, "plots.csv", "truth");
    const double share = ours.at("gospa_m").get<double>() / peer.at("gospa_m");
    EXPECT_LE(share, 0.92);
    EXPECT_LE(ours.at("position_rmse_m").get<double>(), peer.at("position_rmse_m"));
    EXPECT_GE(ours.at("inside_ellipse_share").get<double>(), 0.90);
    EXPECT_LE(ours.at("inside_ellipse_share").get<double>(), 0.99);
    product_of_shares *= share;
    switches += ours.at("switches").get<double>();
    peer_switches += peer.at("switches");
  }
  EXPECT_LE(std::pow(product_of_shares, 1.0 / peers.size()), 0.87);
  EXPECT_LE(switches, 0.4 * peer_switches);
}

TEST_F(AccuracyBesidePeer, BreaksTheRecordingsTracksLessOften) {
  double all_breaks = 0;
  double peer_breaks = 0;
  for (const auto& [folder, peer] : PeerScores("recordings")) {
    SCOPED_TRACE(folder);
    const nlohmann::json blind = OurScore(folder, "plots.csv", "origins");
    const double breaks = blind.at("breaks");
    EXPECT_LE(breaks, peer.at("breaks"));
    EXPECT_GE(blind.at("idf1").get<double>(), peer.at("idf1") - 0.005);
    EXPECT_LE(OurScore(folder, "decoded.csv", "origins").at("breaks").get<double>(), breaks);
    all_breaks += breaks;
    peer_breaks += peer.at("breaks");
  }
  EXPECT_LE(all_breaks, peer_breaks / 2);
}

}  // namespace
}  // namespace radartrack::test
