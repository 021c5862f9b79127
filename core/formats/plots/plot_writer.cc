#include "radartrack/core/formats/plots/plot_writer.h"

#include <map>
#include <vector>

#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/plots/asterix_writer.h"
#include "radartrack/core/formats/plots/json_line.h"
#include "radartrack/core/formats/plots/own_motion.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/plot_words.h"

namespace radartrack {
namespace {

// What a row has for each field.
class PlotCells {
 public:
  // A code, a name and a plot's flags are text, and an MMSI is a count.
  using Cell = std::variant<std::monostate, double, std::uint64_t, std::string, bool>;

  explicit PlotCells(const Plot& plot) {
    ForEachPlotValue(plot,
                     [&](const PlotFieldInfo& info, const auto& value) { Set(info.field, value); });
  }

  void Add(const SensorPose& pose) {
    using enum PlotField;
    if (const auto* site = std::get_if<GeodeticPoint>(&pose.position)) {
      Set(kOwnLatitude, site->latitude_deg);
      Set(kOwnLongitude, site->longitude_deg);
    } else {
      Set(kOwnX, std::get<Vector3>(pose.position).x);
      Set(kOwnY, std::get<Vector3>(pose.position).y);
    }
    Set(kHeading, pose.heading_deg);
    Set(kOwnVx, pose.velocity_mps.x);
    Set(kOwnVy, pose.velocity_mps.y);
  }

  template <typename Value>
  const Value* Get(const PlotFieldInfo& info) const {
    return std::get_if<Value>(&cells_[static_cast<std::size_t>(info.field)]);
  }

 private:
  template <typename Value>
  void Set(PlotField field, const Value& value) {
    cells_[static_cast<std::size_t>(field)].emplace<Value>(value);
  }
  void Set(PlotField field, PlotSource source) { Set(field, std::string(Name(source))); }
  void Set(PlotField field, const TargetFlags& flags) { Set(field, FlagWords(flags)); }
  void Set(PlotField field, const std::optional<double>& value) {
    if (value) Set(field, *value);
  }
  template <std::integral Code>
  void Set(PlotField field, const std::optional<Code>& code) {
    if (!code) return;
    if (field == PlotField::kModeA) return Set(field, ModeAText(*code));
    if (field == PlotField::kModeS || field == PlotField::kNonIcaoAddress)
      return Set(field, ModeSText(*code));
    Set(field, std::uint64_t{*code});
  }

  std::array<Cell, kPlotFieldCount> cells_;
};

int DecimalsOf(const PlotFieldInfo& info) {
  const bool in_metres = info.quantity == Quantity::kLength || info.quantity == Quantity::kSpeed;
  return in_metres ? 6 : kEveryDigit;
}

class PlotCsvWriter final : public PlotWriter {
 public:
  PlotCsvWriter(PlotFields fields, std::ostream& stream) : out_(stream) {
    for (const PlotFieldInfo& info : kPlotFields) {
      if (!fields.Has(info.field) || info.column.empty()) continue;
      if (!columns_.empty()) out_.Put(',');
      out_.Put(info.column);
      columns_.push_back(info);
    }
    out_.Put('\n');
  }

  void Write(const Input& input) override {
    if (const auto* pose = std::get_if<SensorPose>(&input)) poses_[pose->sensor] = *pose;
    const auto* plot = std::get_if<Plot>(&input);
    if (plot == nullptr) return;
    PlotCells cells(*plot);
    if (const auto pose = poses_.find(plot->sensor); pose != poses_.end()) {
      cells.Add(PoseAt(pose->second, plot->time_s));
    }
    for (const PlotFieldInfo& info : columns_) {
      if (&info != columns_.data()) out_.Put(',');
      if (const auto* number = cells.Get<double>(info)) out_.PutNumber(*number, DecimalsOf(info));
      if (const auto* count = cells.Get<std::uint64_t>(info)) out_.PutCount(*count);
      if (const auto* text = cells.Get<std::string>(info)) out_.PutCsvText(*text);
      if (const auto* flag = cells.Get<bool>(info); flag != nullptr && *flag) out_.Put("true");
    }
    out_.Put('\n');
  }

  void Flush() override { out_.Flush(); }

 private:
  TextBuffer out_;
  std::vector<PlotFieldInfo> columns_;
  std::map<std::string, SensorPose> poses_;  // Each sensor's latest.
};

class PlotJsonLinesWriter final : public PlotWriter {
 public:
  explicit PlotJsonLinesWriter(std::ostream& stream) : out_(stream) {}

  void Write(const Input& input) override {
    JsonObject json(out_);
    std::visit([&](const auto& kind) { Describe(kind, json); }, input);
    json.Close();
    out_.Put('\n');
  }

  void Flush() override { out_.Flush(); }

 private:
  static void Describe(const Plot& plot, JsonObject& json) {
    const PlotCells cells(plot);
    // The measurements come first, and then what names and describes the plot.
    for (const PlotFieldInfo& info : kPlotFields) {
      if (info.field == PlotField::kSensor) json.Text(info.column, plot.sensor);
      if (const auto* number = cells.Get<double>(info))
        json.Number(info.column, *number, DecimalsOf(info));
    }
    for (const PlotFieldInfo& info : kPlotFields) {
      if (info.field == PlotField::kSensor || info.column.empty()) continue;
      if (const auto* count = cells.Get<std::uint64_t>(info)) json.Count(info.column, *count);
      if (const auto* text = cells.Get<std::string>(info)) json.Text(info.column, *text);
      if (const auto* flag = cells.Get<bool>(info); flag != nullptr && *flag)
        json.Boolean(info.column, true);
    }
  }

  static void Describe(const SensorPose& pose, JsonObject& json) {
    json.Text("type", "sensor_pose");
    json.Number("time_s", pose.time_s);
    json.Text("sensor", pose.sensor);
    std::visit([&](const auto& place) { Describe(place, json); }, pose.position);
    json.Number("vx_mps", pose.velocity_mps.x);
    json.Number("vy_mps", pose.velocity_mps.y);
    json.Number("vz_mps", pose.velocity_mps.z);
    json.Number("heading_deg", pose.heading_deg);
  }

  static void Describe(const SensorReport& report, JsonObject& json) {
    json.Text("type", "sensor_report");
    json.Number("time_s", report.time_s);
    json.Text("sensor", report.sensor);
    json.Number("antenna_azimuth_deg", report.antenna_azimuth_deg);
    json.Number("scan_period_s", report.scan_period_s);
    if (report.site) Describe(*report.site, json);
  }

  static void Describe(const ClockTick& tick, JsonObject& json) {
    json.Text("type", "clock_tick");
    json.Number("time_s", tick.time_s);
    if (!tick.sensor.empty()) json.Text("sensor", tick.sensor);
    if (tick.kind != ClockTick::Kind::kPromise) {
      json.Text("kind", kTickKindNames.at(static_cast<std::size_t>(tick.kind)));
    }
  }

  static void Describe(const EndOfLog&, JsonObject& json) { json.Text("type", "end_of_log"); }

  static void Describe(const Vector3& position_m, JsonObject& json) {
    json.Number("x_m", position_m.x);
    json.Number("y_m", position_m.y);
    json.Number("z_m", position_m.z);
  }

  static void Describe(const GeodeticPoint& site, JsonObject& json) {
    json.Number("latitude_deg", site.latitude_deg);
    json.Number("longitude_deg", site.longitude_deg);
    json.Number("height_m", site.height_m);
  }

  TextBuffer out_;
};

}  // namespace

PlotFormat ChoosePlotFormat(std::optional<PlotFormat> stated, std::string_view path) {
  return stated ? *stated : static_cast<PlotFormat>(FormatOfExtension(path, kPlotFormatNames));
}

std::unique_ptr<PlotWriter> MakePlotWriter(PlotFormat format, PlotFields columns,
                                           std::ostream& stream) {
  if (format == PlotFormat::kAsterix) return MakeAsterixWriter(stream);
  if (format == PlotFormat::kCsv) return std::make_unique<PlotCsvWriter>(columns, stream);
  return std::make_unique<PlotJsonLinesWriter>(stream);
}

}  // namespace radartrack
