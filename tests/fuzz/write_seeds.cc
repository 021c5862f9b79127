// Writes each fuzzer's first inputs, from the simulator and our own encoders, under a folder.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/formats/asterix/encoding/encoder.h"
#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/framing/framing.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/tests/support/framings.h"

namespace radartrack::fuzz {
namespace {

class SeedFolder {
 public:
  explicit SeedFolder(const char* path) : path_(path) {}

  void Add(const char* fuzzer, const std::string& bytes) {
    std::filesystem::create_directories(path_ / fuzzer);
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(path_ / fuzzer / fmt::format("seed-{}", count_++), std::ios::binary);
    file << bytes;
  }

 private:
  std::filesystem::path path_;
  int count_ = 0;
};

// A few targets for a few scans, and one of each other kind of input.
std::vector<Input> SmallRun(Scenario scenario) {
  scenario.traffic.targets = 2;
  scenario.traffic.crossing_groups = 0;
  scenario.duration_s = 7 * scenario.sensors[0].scan_period_s;
  for (SimulatedSensor& sensor : scenario.sensors) {
    sensor.false_plots_per_scan = 0.5;
    sensor.clutter_patches = 0;
  }
  const std::string& sensor = scenario.sensors[0].id;
  std::vector<Input> inputs = {SensorReport{0, sensor, 0, 4, GeodeticPoint{50, 10, 100}}};
  for (const Plot& plot : Simulate(scenario).plots) inputs.emplace_back(plot);
  const double end_s = scenario.duration_s;
  inputs.emplace_back(SensorPose{end_s, "boat", Vector3{1, 2, 3}, {4, 5, 0}, 30});
  inputs.emplace_back(Plot{end_s, "boat", CartesianPosition{100, 200}});
  inputs.emplace_back(Plot{end_s, "beacon", GeodeticPosition{50.1, 10.1}});
  inputs.emplace_back(ClockTick{end_s + 20});
  return inputs;
}

test::Recording AsDatagrams(const std::vector<Input>& inputs, const asterix::Profile& plots,
                            const asterix::Profile& markers) {
  constexpr std::uint16_t kSource = 0x0102;
  constexpr double kJustBeforeMidnightS = 1'709'251'190;
  test::Recording recording;
  const auto add = [&](const asterix::Profile& profile, auto content) {
    content.time_s += kJustBeforeMidnightS;
    recording.push_back(
        {content.time_s,
         asterix::MakeBlock(profile.category, EncodeRecord(profile, content, kSource))});
  };
  for (const Input& input : inputs) {
    if (const auto* plot = std::get_if<Plot>(&input)) add(plots, *plot);
    if (const auto* report = std::get_if<SensorReport>(&input)) add(markers, *report);
  }
  return recording;
}

// The encoder writes few categories. This is a record of any, with each fixed item that is read.
test::Recording FilledRecords(const asterix::Profile& profile) {
  asterix::RecordBuilder record;
  int number = 0;
  for (const asterix::Item& item : profile.items) {
    ++number;
    if (item.field == asterix::Field::kUnused) continue;
    if (item.shape == asterix::Shape::kExtended) record.Item(number).Put(0x40, item.size);
    if (item.shape != asterix::Shape::kFixed) continue;
    record.Item(number);
    for (int byte = 0; byte < item.size; ++byte) record.Put(1, 1);
  }
  return {2, {1e9, asterix::MakeBlock(profile.category, record.Finish())}};
}

// An execution's time goes with its length, and mutants are as long as their seeds.
void AddAsterixSeeds(test::Recording recording, SeedFolder& seeds) {
  recording.resize(std::min<std::size_t>(recording.size(), 5));
  for (const auto& [framing, log] :
       {std::pair(Framing::kBlocks, test::BareLog(recording)),
        std::pair(Framing::kFinal, test::FinalLog(recording)),
        std::pair(Framing::kGps, test::GpsLog(recording)),
        std::pair(Framing::kFinalSeq, test::FinalSeqLog(recording)),
        std::pair(Framing::kOradis, test::OradisLog(recording)),
        std::pair(Framing::kRff, test::RffLog(recording)),
        std::pair(Framing::kHex, test::HexLog(recording)),
        std::pair(Framing::kHex, test::ToHex(test::BareLog(recording)))}) {
    seeds.Add("asterix", static_cast<char>(framing) + log);
    seeds.Add("asterix", static_cast<char>(kFramingNames.size()) + log);
  }
  for (const test::Route& route :
       {test::Route{.vlan_tags = 1}, test::Route{.ipv6 = true, .fragment_bytes = 24},
        test::Route{.link_type = test::kLinuxCookedLink, .fragment_bytes = 24}}) {
    seeds.Add("capture", test::PcapLog(Frames(recording, route), route.link_type));
    seeds.Add("capture", test::PcapngLog(Frames(recording, route), route.link_type));
  }
}

void AddTextSeeds(const std::vector<Input>& inputs, SeedFolder& seeds) {
  for (const PlotFormat format : {PlotFormat::kCsv, PlotFormat::kJsonLines}) {
    std::ostringstream text;
    const auto writer = MakePlotWriter(format, PlotFields::All(), text);
    for (const Input& input : std::span(inputs).first(3)) writer->Write(input);
    for (const Input& input : std::span(inputs).last(4)) writer->Write(input);
    writer->Flush();
    seeds.Add("csv", text.str());
  }
}

void AddSeeds(SeedFolder& seeds) {
  char choice = 0;
  for (const ReadyScenario& ready : ReadyScenarios()) {
    const std::vector<Input> inputs = SmallRun(ready.scenario);
    AddTextSeeds(inputs, seeds);
    SceneConfig config = SceneConfigFor(ready.scenario);
    config.origin = GeodeticPoint{50, 10};
    config.no_start_zones.push_back({{{0, 0}, {10, 0}, {0, 10}}});
    seeds.Add("config", FormatSceneToml(config));
    v1::IngestRequest request;
    ToProto(inputs, *request.mutable_batch());
    seeds.Add("ingest", '\x07' + request.SerializeAsString());
    seeds.Add("ingest", (choice += 0x29) + request.SerializeAsString());
  }
  seeds.Add("csv",
            "\xEF\xBB\xBFTitle\r\n\r\nTime;Range (NM);Bearing [deg];\r\n08:00:01;1,5;20;\r\n");
  seeds.Add("csv", "timestamp\tlat\tlon\talt_ft\n2024-03-01T10:00:00Z\t50.1\t\"10.2\"\tN/A\n");

  const std::vector<Input> air = SmallRun(NamedScenario("terminal"));
  AddAsterixSeeds(AsDatagrams(air, asterix::kCat048, asterix::kCat034), seeds);
  AddAsterixSeeds(AsDatagrams(air, asterix::kCat001Plot, asterix::kCat002), seeds);
  AddAsterixSeeds(AsDatagrams(air, asterix::kCat001Track, asterix::kCat002), seeds);
  AddAsterixSeeds(AsDatagrams(SmallRun(NamedScenario("apron")), asterix::kCat010, asterix::kCat034),
                  seeds);
  for (const asterix::Profile* profile :
       {&asterix::kCat019, &asterix::kCat020, &asterix::kCat021, &asterix::kCat021Edition023,
        &asterix::kCat021Edition026, &asterix::kCat062}) {
    seeds.Add("asterix",
              static_cast<char>(Framing::kBlocks) + test::BareLog(FilledRecords(*profile)));
  }

  seeds.Add("server",
            "# Staff\nread,ingest@north,far%20north:0123456789abcdef admin:fedcba9876543210");
  // "hello" as gzip.
  seeds.Add("server", test::FromHex("1f8b0800000000000003cb48cdc9c9070086a6103605000000"));
}

}  // namespace
}  // namespace radartrack::fuzz

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::invalid_argument("usage: write_seeds FOLDER");
    radartrack::fuzz::SeedFolder seeds(argv[1]);
    radartrack::fuzz::AddSeeds(seeds);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
