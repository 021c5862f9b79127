#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/arguments/scene_flags.h"
#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/reports/sensor_summary.h"
#include "radartrack/clients/cli/reports/starting_scene.h"
#include "radartrack/clients/cli/reports/tracking_report.h"
#include "radartrack/core/formats/extension.h"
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
    Count("MMSI", plot.mmsi.has_value());
    Count("strength", plot.strength_db.has_value());
  }

  std::string Describe() const {
    std::string text = Counted(plots_, "plots");
    if (furthest_m_ >= 1000) {
      text += fmt::format(" out to {:.4g} km", furthest_m_ / 1000);
    } else if (furthest_m_ > 0) {
      text += fmt::format(" out to {:.4g} m", furthest_m_);
    }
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
    samples.try_emplace(plot.sensor, plot);
    // A time with no neighbour is wild, and left out of the span.
    constexpr double kNeighbourS = 600;
    if (last_s && std::abs(plot.time_s - *last_s) < kNeighbourS) {
      earliest_s = std::min({earliest_s, *last_s, plot.time_s});
      latest_s = std::max({latest_s, *last_s, plot.time_s});
    }
    last_s = plot.time_s;
  }

  std::map<std::string, SensorContents> sensors;
  std::map<std::string, Plot> samples;
  std::optional<double> last_s;
  double earliest_s = std::numeric_limits<double>::infinity();
  double latest_s = -std::numeric_limits<double>::infinity();
};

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
  if (const double step_back_s = input.order().longest_step_back_s(); step_back_s > 0) {
    lines.push_back(
        fmt::format("Order: steps back of up to {:.3g} s within a sensor", step_back_s));
  }
  lines.push_back(fmt::format("Tracks: {}", status.counters.tracks_total));
  for (const auto& [id, sensor] : contents.sensors) {
    lines.push_back(fmt::format("{}: {}", SensorHeading(id), sensor.Describe()));
  }
  std::ranges::move(SummariseSensors(status), std::back_inserter(lines));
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
    RequireNameOf({"toml"}, output_path_);
    OutputFile output(output_path_, scene_.InputPaths(logs_));

    TrackingReport report(input);
    const auto tracker = scene_.StartTracker(
        input, {.on_notice = [&](const Notice& notice) { report.OnNotice(notice); }});
    LogContents contents;
    FeedTracker(input, *tracker, report, [&](const Plot& plot) { contents.Add(plot); });
    const SceneStatus status = tracker->Status();
    report.Finish(status);

    for (const std::string& line : DescribeLog(input, contents, status)) {
      output.stream() << AsComment(line);
    }
    output.stream()
        << "#\n"
           "# A scene.toml to start from, with what the tracker learned from the log. It\n"
           "# keeps to what is written here, and goes on learning the rest. To place a\n"
           "# sensor, give it latitude_deg, longitude_deg and height_m.\n\n"
        << FormatSceneToml(StartingScene(tracker->config(), status, contents.samples));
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
