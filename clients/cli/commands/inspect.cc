#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/clients/cli/frame/log_input.h"
#include "radartrack/clients/cli/frame/output_file.h"
#include "radartrack/clients/cli/frame/scene_flags.h"
#include "radartrack/clients/cli/frame/tracking_report.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack::cli {
namespace {

// What one sensor's plots hold.
class SensorContents {
 public:
  void Add(const Plot& plot) {
    constexpr std::string_view kPositions[] = {"range and azimuth", "x and y",
                                               "latitude and longitude"};
    ++plots_;
    ++fields_[kPositions[plot.position.index()]];
    const auto* polar = std::get_if<PolarPosition>(&plot.position);
    const auto* cartesian = std::get_if<CartesianPosition>(&plot.position);
    if (polar != nullptr) furthest_m_ = std::max(furthest_m_, polar->range_m);
    Count("elevation", polar != nullptr && polar->elevation_deg);
    Count("z", cartesian != nullptr && cartesian->z_m);
    Count("altitude", plot.altitude_m.has_value());
    Count("range rate", plot.range_rate_mps.has_value());
    Count("Mode A", plot.mode_a.has_value());
    Count("Mode S", plot.mode_s.has_value());
    Count("callsign", !plot.callsign.empty());
  }

  bool polar() const { return furthest_m_ > 0; }

  std::string Describe() const {
    std::string text = Counted(plots_, "plots");
    if (polar()) text += fmt::format(" out to {:.4g} km", furthest_m_ / 1000);
    for (const auto& [field, count] : fields_) {
      text += fmt::format("{} {} {:.3g}%", field == fields_.begin()->first ? ";" : ",", field,
                          100.0 * count / plots_);
    }
    return text;
  }

 private:
  void Count(std::string_view field, bool present) {
    if (present) ++fields_[field];
  }

  std::uint64_t plots_ = 0;
  double furthest_m_ = 0;
  std::map<std::string_view, std::uint64_t> fields_;
};

struct LogContents {
  void Add(const Plot& plot) {
    sensors[plot.sensor].Add(plot);
    // A time with no neighbour is wild, and left out of the span.
    constexpr double kNeighbourS = 600;
    if (last_s && std::abs(plot.time_s - *last_s) < kNeighbourS) {
      earliest_s = std::min({earliest_s, *last_s, plot.time_s});
      latest_s = std::max({latest_s, *last_s, plot.time_s});
    }
    last_s = plot.time_s;
  }

  std::map<std::string, SensorContents> sensors;
  std::optional<double> last_s;
  double earliest_s = std::numeric_limits<double>::infinity();
  double latest_s = -std::numeric_limits<double>::infinity();
};

void FillInSensor(const SensorConfig& learned, bool polar, SensorConfig& sensor) {
  const auto fill = [&](std::optional<double> SensorConfig::*key) {
    if (!(sensor.*key) && learned.*key)
      sensor.*key = std::stod(fmt::format("{:.4g}", *(learned.*key)));
  };
  if (!sensor.position_m) sensor.site = learned.site;
  sensor.rotating = learned.rotating;
  sensor.sector = learned.sector;
  fill(&SensorConfig::scan_period_s);
  fill(&SensorConfig::detection_probability);
  if (!polar) return fill(&SensorConfig::sigma_position_m);
  fill(&SensorConfig::sigma_range_m);
  fill(&SensorConfig::sigma_azimuth_deg);
  fill(&SensorConfig::max_range_m);
}

// The user's configuration, with what the tracker learned of each sensor filled in.
SceneConfig StartingScene(SceneConfig scene, const LogContents& contents,
                          const SceneStatus& status) {
  scene.tracker.motion = status.options.motion;
  for (const SensorStatus& sensor : status.sensors) {
    const std::string& id = sensor.config.id;
    auto listed = std::ranges::find(scene.sensors, id, &SensorConfig::id);
    if (listed == scene.sensors.end()) listed = scene.sensors.insert(listed, {.id = id});
    if (const auto seen = contents.sensors.find(id); seen != contents.sensors.end()) {
      FillInSensor(sensor.config, seen->second.polar(), *listed);
    }
  }
  return scene;
}

std::vector<std::string> DescribeLog(const LogInput& input, const LogContents& contents,
                                     const SceneStatus& status) {
  std::vector<std::string> lines = input.SummaryLines();
  for (std::size_t i = 0; i < input.logs().size(); ++i) {
    lines.insert(lines.begin() + i,
                 fmt::format("{}: {}", input.flags().paths[i], input.logs()[i]->Description()));
  }
  if (contents.earliest_s <= contents.latest_s) {
    lines.push_back(fmt::format("Times: {} to {} (time_s {:.3f} to {:.3f})",
                                DescribeTime(contents.earliest_s), DescribeTime(contents.latest_s),
                                contents.earliest_s, contents.latest_s));
  }
  if (input.longest_step_back_s() > 0) {
    lines.push_back(
        fmt::format("Order: steps back of up to {:.3g} s", input.longest_step_back_s()));
  }
  lines.push_back(fmt::format("Tracks: {}", status.counters.tracks_total));
  for (const auto& [id, sensor] : contents.sensors) {
    lines.push_back(fmt::format("Sensor {}: {}", Quoted(id), sensor.Describe()));
  }
  return lines;
}

class InspectCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    DeclareOutput(flags, output_path_, "the description and the scene");
    scene_.Declare(flags);
    logs_.Declare(flags);
  }

  void Run() override {
    logs_.quiet = true;  // The summary is the output.
    LogInput input(logs_);
    OutputFile output(output_path_, scene_.InputPaths(logs_));

    TrackingReport report(input);
    const auto tracker = scene_.StartTracker(
        input, {.on_notice = [&](const Notice& notice) { report.OnNotice(notice); }});
    LogContents contents;
    FeedTracker(input, *tracker, report, [&](const Plot& plot) { contents.Add(plot); });
    const SceneStatus status = tracker->Status();
    report.Finish(status.counters);

    for (std::string& line : DescribeLog(input, contents, status)) {
      std::ranges::replace(line, '\n', ' ');
      output.stream() << "# " << Printable(line) << '\n';
    }
    output.stream()
        << "#\n"
           "# A scene.toml to start from. Scans and ranges are estimated from the log.\n"
           "# Noises are the preset's: `radartrack tune` estimates those. To place a\n"
           "# sensor, give it latitude_deg, longitude_deg and height_m.\n\n"
        << FormatSceneToml(StartingScene(tracker->config(), contents, status));
    output.Close();
  }

 private:
  LogFlags logs_;
  SceneFlags scene_;
  std::string output_path_;
};

const Registration<InspectCommand> kInspectCommand(
    {.name = "inspect",
     .summary = "Say what a log holds, and give a scene.toml to start from",
     .examples = "radartrack inspect recording.ast\n"
                 "radartrack inspect harbour.csv --motion sea -o scene.toml"});

}  // namespace
}  // namespace radartrack::cli
