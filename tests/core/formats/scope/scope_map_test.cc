#include "radartrack/core/formats/scope/scope_map.h"

#include <gmock/gmock.h>

#include "radartrack/core/formats/input_reader.h"

namespace radartrack {
namespace {

TEST(ScopeMap, ReadsEveryKindOfGeometry) {
  EXPECT_EQ(
      ParseScopeMap(R"({"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"name": "a\"b"},
     "geometry": {"type": "Point", "coordinates": [2.123456789, 41, 9]}},
    {"type": "Feature", "properties": null, "geometry": null},
    {"type": "Feature", "properties": {"ref": 7}, "geometry": {"type": "GeometryCollection",
     "geometries": [{"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]},
                    {"type": "LineString", "coordinates": [[1, 2], [3, 4]]},
                    {"type": "MultiLineString", "coordinates": [[[1, 2]], [[3, 4]]]},
                    {"type": "Polygon", "coordinates": [[[1, 2]], [[3, 4]]]},
                    {"type": "MultiPolygon", "coordinates": [[[[1, 2]]], [[[3, 4]]]]}]}}]})")
          .json,
      R"([["Point","a\"b",[2.1234568,41]],["Point","7",[1,2,3,4]],["LineString","",[1,2,3,4]],)"
      R"(["LineString","",[1,2],[3,4]],["Polygon","",[1,2],[3,4]],["Polygon","",[1,2],[3,4]]])");
}

TEST(ScopeMap, SaysWhyItWillNotBeSeen) {
  using testing::HasSubstr;
  const ScopeMap coast =
      ParseScopeMap(R"({"type": "LineString", "coordinates": [[2, 41], [3, 42]]})");
  const Extent metres{{-5e4, -5e4}, {5e4, 5e4}};
  EXPECT_EQ(DescribeMisfit(coast, metres, {{1.5, 40.5}, {2.5, 41.5}}), "");
  EXPECT_THAT(DescribeMisfit(coast, metres, {}), HasSubstr("was read in metres"));
  EXPECT_THAT(DescribeMisfit(coast, metres, {{40.5, 1.5}, {41.5, 2.5}}),
              HasSubstr("around 2.5, 41.5"));
  const ScopeMap walls =
      ParseScopeMap(R"({"type": "LineString", "coordinates": [[-3, 0], [3, 8]]})");
  EXPECT_EQ(DescribeMisfit(walls, {{-1, 1}, {1, 5}}, {}), "");
}

TEST(ScopeMap, NamesWhatIsWrong) {
  std::string nested;
  for (int i = 0; i < 10; ++i) nested += R"({"type": "GeometryCollection", "geometries": [)";
  for (int i = 0; i < 10; ++i) nested += "]}";
  const std::pair<std::string, const char*> cases[] = {
      {"<kml>", "not GeoJSON in UTF-8: parse error at line 1"},
      {"[1]", "needs the string \"type\""},
      {R"({"type": "Topology"})", "\"Topology\" is not a type"},
      {R"({"type": "FeatureCollection", "features": []})", "no point, line or polygon"},
      {R"({"type": "FeatureCollection", "features": [{"type": "Feature"}]})", "feature 1: "},
      {R"({"type": "Polygon", "coordinates": [[1, 2]]})", "a position must be [x, y]"},
      {R"({"type": "Point", "coordinates": ["1", 2]})", "must be a number"},
      {R"({"type": "Point", "coordinates": [1e30, 2]})", "beyond"},
      {nested, "nested too deeply"},
      {std::string(kMaxMapBytes + 1, ' '), "at most 8 MiB"}};
  for (const auto& wrong : cases) {
    EXPECT_THAT([&] { ParseScopeMap(wrong.first); },
                testing::ThrowsMessage<FormatError>(testing::HasSubstr(wrong.second)));
  }
}

}  // namespace
}  // namespace radartrack
