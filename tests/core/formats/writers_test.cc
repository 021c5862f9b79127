#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/tracks/summary_csv.h"
#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Input> PlotsOfEveryKind() {
  return {Plot{.time_s = 1700000000.0078125,
               .sensor = "=cmd|\"x\",y",
               .position = PolarPosition{90104.140625, 261.8536376953125, 1.5, 20, 0.1},
               .altitude_m = -38.1,
               .range_rate_mps = -4.25,
               .mode_a = 07,
               .mode_s = 0x1e5,
               .callsign = "'+A",
               .number = 0,
               .mmsi = 200000000,
               .strength_db = -12.5,
               .source = PlotSource::kModeSCombined,
               .flags = {.test = true, .spi = true}},
          Plot{.time_s = 0.05, .position = CartesianPosition{-1.5, 2, 3, 0.25, true}, .number = 1},
          Plot{.time_s = 3,
               .sensor = "S\u00fcd",
               .position = GeodeticPosition{41.3, -2.1},
               .number = 2}};
}

std::string WritePlots(PlotFormat format, const std::vector<Input>& inputs) {
  std::ostringstream stream;
  const auto writer = MakePlotWriter(format, PlotFields::All(), stream);
  for (const Input& input : inputs) writer->Write(input);
  writer->Flush();
  return stream.str();
}

TEST(PlotWriter, CsvReadsBackAndRunsNoFormula) {
  const std::string table = WritePlots(PlotFormat::kCsv, PlotsOfEveryKind());
  EXPECT_THAT(table,
              testing::StartsWith("time_s,sensor,range_m,azimuth_deg,altitude_m,mode_a,mode_s,"));
  EXPECT_THAT(table, HasSubstr(R"(,"'=cmd|""x"",y",)"));
  EXPECT_EQ(ReadWholeLog(table).inputs, PlotsOfEveryKind());
}

TEST(PlotWriter, JsonLinesReadsBackEveryKindOfInput) {
  std::vector<Input> inputs = PlotsOfEveryKind();
  inputs.insert(inputs.begin(), SensorPose{1, "boat", GeodeticPoint{60, 10, 2}, {1, 2, 0}, 45});
  inputs.insert(inputs.end(),
                {SensorPose{1, "car", Vector3{1, 2, 3}},
                 SensorReport{2, "1/2", 11.25, 4, GeodeticPoint{1, 2, 3}}, ClockTick{5},
                 ClockTick{6, "1/2"}, ClockTick{7, "", ClockTick::Kind::kHold}, EndOfLog{}});
  const LogReading reading = ReadWholeLog(WritePlots(PlotFormat::kJsonLines, inputs));
  EXPECT_EQ(reading.inputs, inputs);
  EXPECT_THAT(reading.warnings, testing::IsEmpty());
}

TEST(PlotJsonLines, TakesOtherNamesAndReportsBadLines) {
  const LogReading reading = ReadWholeLog(
      "{\"timestamp\":\"1970-01-01T00:00:02Z\",\"position\":{\"x\":\"2000\",\"y\":3},\"icao\":255}"
      "\n"
      "{\"timestamp\":\n[1]\n\n{\"timestamp\":4,\"position\":{\"x\":1,\"y\":null}}\n"
      "{\"timestamp\":5,\"position\":{\"x\":1,\"y\":2},\"tags\":[{\"x\":9}]}\n");
  EXPECT_THAT(
      reading.plots,
      ElementsAre(
          Plot{.time_s = 2, .position = CartesianPosition{2000, 3}, .mode_s = 255, .number = 0},
          Plot{.time_s = 5, .position = CartesianPosition{1, 2}, .number = 4}));
  EXPECT_THAT(reading.warnings, testing::Contains(HasSubstr("line 2: it is not JSON")));
  EXPECT_EQ(reading.lost.at("bad rows"), 3);
}

TrackUpdate PlacedUpdate(double time_s, double longitude_deg) {
  TrackUpdate update{.time_s = time_s,
                     .track_id = 7,
                     .status = TrackStatus::kConfirmed,
                     .position_m = {1.23449, -0.0001, 0},
                     .velocity_mps = {-3, 4, 0},
                     .geodetic = GeodeticState{41.123456789, longitude_deg, 5, 359.999},
                     .plot = 12,
                     .sensor = "a\"b",
                     .mode_a = 07700,
                     .callsign = "@x",
                     .plot_count = 3,
                     .length_m = 120.5,
                     .width_m = 20,
                     .orientation_deg = 45,
                     .mmsi = 257012340,
                     .flags = {.simulated = true, .spi = true}};
  update.covariance(0, 0) = 0.0001234;
  update.covariance(0, 1) = -0.00001;
  update.covariance(1, 1) = 2;
  update.health.along.gains.alpha = 0.5;
  return update;
}

std::string WriteTracks(TrackFormat format, const std::vector<TrackUpdate>& updates) {
  std::ostringstream stream;
  const auto writer = MakeTrackWriter(format, stream);
  for (const TrackUpdate& update : updates) writer->Write(update);
  writer->Finish();
  return stream.str();
}

TEST(TrackWriter, WritesCsv) {
  const TrackUpdate deleted{.time_s = 2,
                            .track_id = 8,
                            .status = TrackStatus::kDeleted,
                            .frame = "1/2",
                            .velocity_mps = {-1, 0, 0},
                            .deletion_reason = DeletionReason::kMerged};
  EXPECT_EQ(WriteTracks(TrackFormat::kCsv, {PlacedUpdate(1700000000.05, 2), deleted}),
            "time_s,track_id,status,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,plot,cov_xx_m2,cov_xy_m2,"
            "cov_yy_m2,cov_zz_m2,latitude_deg,longitude_deg,speed_mps,course_deg,mode_a,mode_s,"
            "callsign,sensor,frame,reason,plot_count,length_m,width_m,mmsi,target_flags,"
            "target_class,class_probability,orientation_deg,name,radar_age_s,ads_b_age_s,"
            "multilateration_age_s,ais_age_s,system_track_age_s,labels\n"
            "1700000000.05,7,confirmed,1.234,0,0,-3,4,0,12,0.0001234,-0.00001,2,,41.12345679,2,5,0,"
            "7700,,'@x,\"a\"\"b\",,,3,120.5,20,257012340,simulated spi,,0,45,,,,,,,\n"
            "2,8,deleted,0,0,0,-1,0,0,,0,0,0,,,,1,270,,,,,1/2,merged,0,0,0,,,,0,,,,,,,,\n");
}

TEST(TrackWriter, WritesHealthInJsonLines) {
  const auto line =
      nlohmann::json::parse(WriteTracks(TrackFormat::kJsonLines, {PlacedUpdate(1, 2)}));
  EXPECT_EQ(line.at("sensor"), "a\"b");
  EXPECT_EQ(line.at("mode_a"), "7700");
  EXPECT_EQ(line.at("mmsi"), 257012340);
  EXPECT_EQ(line.at("orientation_deg"), 45);
  EXPECT_EQ(line.at("covariance").size(), 21);
  EXPECT_EQ(line.at("health").at("along").at("alpha"), 0.5);
}

TEST(TrackWriter, CutsGeoJsonLinesAtTheAntimeridian) {
  const auto features =
      nlohmann::json::parse(
          WriteTracks(TrackFormat::kGeoJson,
                      {PlacedUpdate(1, 179.8), PlacedUpdate(2, 179.9), PlacedUpdate(3, -179.9)}))
          .at("features");
  ASSERT_EQ(features.size(), 2);
  EXPECT_EQ(features[0].at("geometry").dump(),
            R"({"coordinates":[[179.8,41.12345679],[179.9,41.12345679]],"type":"LineString"})");
  EXPECT_EQ(features[1].at("geometry").at("type"), "Point");
  EXPECT_EQ(features[1].at("properties").at("track_id"), 7);
}

TEST(TrackWriter, GivesEachPointOfAMapItsTime) {
  std::vector updates{PlacedUpdate(1706774400, 1), PlacedUpdate(1706774401.9996, 2)};
  updates[1].name = "<b>R&D\x01";
  const auto properties = nlohmann::json::parse(WriteTracks(TrackFormat::kGeoJson, updates))
                              .at("features")
                              .at(0)
                              .at("properties");
  EXPECT_EQ(properties.at("times_s").at(1), 1706774401.9996);
  EXPECT_EQ(properties.at("coordTimes").at(0), "2024-02-01T08:00:00.000Z");
  const std::string kml = WriteTracks(TrackFormat::kKml, updates);
  EXPECT_THAT(kml, HasSubstr("<when>2024-02-01T08:00:02.000Z</when>\n<gx:coord>1.00000000 "
                             "41.12345679 0.0</gx:coord>"));
  EXPECT_THAT(kml, HasSubstr("<name>&lt;b&gt;R&amp;D\\x01</name>"));
}

TEST(SummaryCsv, CountsMissesBetweenPlotsAndLeavesJitterOutOfThePath) {
  std::ostringstream text;
  SummaryCsvWriter summary(text);
  for (int t = 0; t < 12; ++t) {
    for (const int id : {7, 8}) {
      TrackUpdate update = PlacedUpdate(t, 0);
      update.track_id = id;
      update.position_m = {id == 7 ? 10.0 * t : t % 3, 0, 0};
      update.health.misses = t == 4 ? 1 : std::max(0, t - 9);
      if (update.health.misses > 0) update.plot.reset();
      if (t == 11 && id == 8) {
        update.status = TrackStatus::kDeleted;
        update.deletion_reason = DeletionReason::kTimedOut;
      }
      summary.Add(update);
    }
  }
  summary.Finish();
  EXPECT_THAT(text.str(),
              testing::EndsWith("\n8,0,9,9,7700,,'@x,257012340,,,27,9,0.9,0,5,5,5,timed_out,\n"
                                "7,0,9,9,7700,,'@x,257012340,,,27,9,0.9,90,5,5,5,open,\n"));
}

TEST(TrackWriter, RefusesGeoJsonOfTracksThatHaveNoPlace) {
  EXPECT_THROW(WriteTracks(TrackFormat::kGeoJson, {TrackUpdate{}}), FormatError);
}

TEST(TrackWriter, ChoosesTheFormatByFlagThenExtension) {
  EXPECT_EQ(ChooseTrackFormat({}, "a.b/tracks.GeoJSON"), TrackFormat::kGeoJson);
  EXPECT_EQ(ChooseTrackFormat({}, "tracks.ndjson"), TrackFormat::kJsonLines);
  EXPECT_EQ(ChooseTrackFormat({}, ""), TrackFormat::kCsv);
  EXPECT_EQ(ChooseTrackFormat(TrackFormat::kCsv, "tracks.jsonl"), TrackFormat::kCsv);
  EXPECT_EQ(ChooseTrackFormat({}, "tracks.kml"), TrackFormat::kKml);
  EXPECT_EQ(ChooseTrackFormat({}, "old.png/tracks.txt"), TrackFormat::kCsv);
  for (const char* path : {"x.parquet", "x.gpkg", "x.PNG", "x.csv.gz", "x.ast"}) {
    EXPECT_THROW(ChooseTrackFormat({}, path), FormatError) << path;
  }
  EXPECT_THROW(ChoosePlotFormat({}, "plots.kml"), FormatError);
}

}  // namespace
}  // namespace radartrack::test
