#include "radartrack/core/formats/scene_toml.h"

#include <gmock/gmock.h>

#include "radartrack/core/formats/input_reader.h"

namespace radartrack::test {
namespace {

std::string SceneError(std::string_view text) {
  try {
    ParseSceneToml(text);
  } catch (const FormatError& error) {
    return error.what();
  }
  return "";
}

TEST(SceneToml, EveryKeySurvivesWritingAndReading) {
  // The members are given by place, so that each has a value of its own.
  const SceneConfig config{{Motion::kDrone, FilterKind::kKalman, 40, 1, 0.3, false, 0.1, 4,
                            Confirmation::kMOfN, 5, 7, 6, 8, 0.2, true, 99, 9},
                           GeodeticPoint{41, 2},
                           {{"a \"b\"\\\n",
                             Vector3{1, 2, 3},
                             {},
                             10,
                             true,
                             4.8,
                             0.5,
                             40,
                             0.08,
                             0.3,
                             15,
                             20,
                             2,
                             0.9,
                             100,
                             2e5,
                             Sector{-60, 60}},
                            {.site = GeodeticPoint{41.300702, 2.102058, 27}}},
                           {{{{0, 0}, {1e-7, 0}, {0, 1}}}}};
  EXPECT_EQ(ParseSceneToml(FormatSceneToml(config)), config);
  EXPECT_EQ(FormatSceneToml({}), "");
  EXPECT_EQ(ParseSceneToml(""), SceneConfig{});
}

TEST(SceneToml, ReadsAsWindowsSavesIt) {
  const SceneConfig config =
      ParseSceneToml("\xef\xbb\xbf[[sensor]]\r\nid = \"S\xfc\x64\"\r\nposition_m = [1, 2]\r\n");
  EXPECT_EQ(config.sensors.at(0), (SensorConfig{.id = "S\u00fcd", .position_m = Vector3{1, 2, 0}}));
}

TEST(SceneToml, NamesTheLineTheKeyAndTheRule) {
  const std::pair<const char*, const char*> cases[] = {
      {"[tracker]\nmax_speed = 3",
       "line 2: \"tracker.max_speed\" is not a key; did you mean max_speed_mps?"},
      {"[[sensors]]", "line 1: \"sensors\" is not a key; did you mean sensor?"},
      {"[origin]\ncolour = 1", "the keys here are latitude_deg, longitude_deg, height_m"},
      {"[sensor]\nid = 'a'",
       "line 1: sensor is a table, but must be a list of tables, each headed [[sensor]]"},
      {"[[sensor]]\n[[sensor]]\nid = 'b'\nscan_period_s = -4",
       "line 4: sensor[1].scan_period_s is -4, but must be from 0.001 to 3600"},
      {"[[sensor]]\nsigma_range_m = nan", "line 2: sensor[0].sigma_range_m is nan"},
      {"[[sensor]]\nrotating = 'yes'",
       "line 2: sensor[0].rotating is the text \"yes\", but must be true or false"},
      {"[[sensor]]\nposition_m = [1]", "line 2: sensor[0].position_m is a list of 1"},
      {"\n[[sensor]]\nlatitude_deg = 4", "line 2: sensor[0].longitude_deg is missing"},
      {"[tracker]\nmotion = 'fast'", "must be one of \"air\", \"agile\""},
      {"[tracker]\nconfirm_hits = 2.5", "line 2: tracker.confirm_hits is 2.5, but must be a whole"},
      {"\n[tracker]\nconfirm_looks = 2",
       "line 2: tracker.confirm_hits is 3, but must be from 1 to 2"},
      {"[[start_zone]]\npolygon_deg = [[0, 0], [1, 1], 2]", "each [longitude, latitude]"},
      {"[[no_start_zone]]\npolygon_m = [[0, 0], [1, 1]]",
       "line 2: no_start_zone[0].polygon_m has 2"},
      {"\n\n[tracker", "scene.toml: line 3: this is not TOML"},
  };
  for (const auto& [text, message] : cases)
    EXPECT_THAT(SceneError(text), testing::HasSubstr(message));
}

TEST(SceneToml, RefusesAKeyTooDeepToParse) {
  std::string key;
  for (int i = 0; i < 100'000; ++i) key += "a.";
  EXPECT_THAT(SceneError(key + "a = 1"), testing::HasSubstr("limit"));
  EXPECT_THAT(SceneError("[" + key + "a]"), testing::HasSubstr("limit"));
}

}  // namespace
}  // namespace radartrack::test
