#include <fmt/core.h>
#include <gmock/gmock.h>

#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/zstd.hpp>
#include <boost/iostreams/filtering_stream.hpp>

#include "radartrack/core/formats/merge.h"
#include "radartrack/core/formats/time_window.h"
#include "radartrack/tests/core/formats/read_log.h"

namespace radartrack::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

template <typename Compressor>
std::string Compressed(std::string_view bytes) {
  std::string packed;
  boost::iostreams::filtering_ostream stream;
  stream.push(Compressor());
  stream.push(boost::iostreams::back_inserter(packed));
  stream << bytes;
  stream.reset();
  return packed;
}

std::string CountingRows(int first, int count) {
  std::string rows = "time_s,x_m,y_m\n";
  for (int i = first; i < first + count; ++i) rows += fmt::format("{},0,{}\n", i, 1000 + i);
  return rows;
}

class CompressedLog : public testing::TestWithParam<bool> {
 protected:
  static std::string Pack(std::string_view bytes) {
    return GetParam() ? Compressed<boost::iostreams::gzip_compressor>(bytes)
                      : Compressed<boost::iostreams::zstd_compressor>(bytes);
  }
};

TEST_P(CompressedLog, ReadsJoinedStreamsAsOne) {
  const std::string packed = Pack(CountingRows(0, 20000)) + Pack(CountingRows(20000, 5));
  for (const std::size_t step : {7, 1 << 20}) {
    const LogReading reading = ReadWholeLog(std::make_unique<TrickleSource>(packed, step));
    EXPECT_EQ(reading.plots.size(), 20005);
    EXPECT_THAT(reading.warnings, testing::IsEmpty());
  }
}

TEST_P(CompressedLog, ReportsACutAnywhereAndGivesNoHalfRow) {
  const std::string packed = Pack(CountingRows(0, 10)) + Pack(CountingRows(10, 30));
  const std::size_t joint = Pack(CountingRows(0, 10)).size();
  for (std::size_t size = 4; size < packed.size(); ++size) {
    if (size == joint) continue;
    const LogReading reading = ReadWholeLog(packed.substr(0, size));
    EXPECT_TRUE(reading.lost.contains("compressed stream endings")) << size << " of " << joint;
    for (const Plot& plot : reading.plots) {
      EXPECT_EQ(std::get<CartesianPosition>(plot.position).y_m, 1000 + plot.time_s);
    }
  }
}

TEST_P(CompressedLog, RefusesWhatFollowsTheStream) {
  EXPECT_THAT(ReadWholeLog(Pack(CountingRows(0, 3)) + "something else").error,
              HasSubstr("damaged"));
}

INSTANTIATE_TEST_SUITE_P(Codecs, CompressedLog, testing::Bool(),
                         [](const auto& codec) { return codec.param ? "gzip" : "zstd"; });

TEST(OpenLog, SaysWhatAnUnreadableFileIs) {
  EXPECT_THAT(ReadWholeLog("").error, HasSubstr("empty"));
  EXPECT_THAT(ReadWholeLog("PK\x03\x04 and so on").error, HasSubstr("save it as CSV"));
  EXPECT_THAT(ReadWholeLog("\x89PNG\r\n").error, HasSubstr("PNG picture"));
  EXPECT_THAT(ReadWholeLog("\x7f\x45\x4c\x46\x02\x01\x01\x03\x04\x05\xff").error,
              HasSubstr("--framing"));
}

std::vector<double> TimesOf(InputReader& reader) {
  std::vector<double> times_s;
  for (Input input; reader.Next(input);) times_s.push_back(*TimeOf(input));
  return times_s;
}

TEST(MergeByTime, IsNotHeldUpByAWildTime) {
  ReadReport report;
  std::vector<std::unique_ptr<InputReader>> logs;
  logs.push_back(
      OpenLog(MemorySource("time_s,x_m,y_m\n1,0,0\n9999,0,0\n3,0,0\n5,0,0\n"), {}, report));
  logs.push_back(OpenLog(MemorySource("time_s,x_m,y_m\n2,0,0\n4,0,0\n"), {}, report));
  EXPECT_THAT(TimesOf(*MergeByTime(std::move(logs), report)), ElementsAre(1, 2, 9999, 3, 4, 5));
}

TEST(MergeByTime, WarnsOfOverlaidNamelessRadars) {
  int warnings = 0;
  ReadReport report([&](std::string_view) { ++warnings; });
  std::vector<std::unique_ptr<InputReader>> logs(2);
  for (auto& log : logs) {
    log = OpenLog(MemorySource("time_s,range_m,azimuth_deg\n1,5,5\n2,5,5\n"), {}, report);
  }
  EXPECT_EQ(TimesOf(*MergeByTime(std::move(logs), report)).size(), 4);
  EXPECT_EQ(warnings, 1);
}

TEST(SelectTimes, TakesEveryKindOfBound) {
  const std::string rows = CountingRows(86390, 20);
  for (const auto& [from, to] : {std::pair("86399", "86401"),
                                 {"+9", "+11"},
                                 {"23:59:59", "00:00:01"},
                                 {"1970-01-01T23:59:59Z", "1970-01-02T00:00:01Z"}}) {
    ReadReport report;
    const auto selected = SelectTimes(OpenLog(MemorySource(rows), {}, report),
                                      {ParseTimeBound(from), ParseTimeBound(to)}, report);
    EXPECT_THAT(TimesOf(*selected), ElementsAre(86399, 86400, 86401)) << from;
    EXPECT_EQ(report.skipped().begin()->second, 17);
  }
  EXPECT_THROW(ParseTimeBound("noon"), FormatError);
}

TEST(SelectTimes, KeepsTheLastPoseBeforeTheWindow) {
  constexpr std::string_view kLog = R"({"type":"sensor_pose","time_s":1,"x_m":0,"y_m":0}
{"type":"sensor_pose","time_s":2,"x_m":5,"y_m":0}
{"time_s":3,"x_m":0,"y_m":0}
{"time_s":4,"x_m":0,"y_m":0})";
  ReadReport report;
  const auto selected =
      SelectTimes(OpenLog(MemorySource(kLog), {}, report), {.from = ParseTimeBound("4")}, report);
  EXPECT_THAT(TimesOf(*selected), ElementsAre(2, 4));
}

}  // namespace
}  // namespace radartrack::test
