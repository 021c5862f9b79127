#include "radartrack/core/formats/scope/picture_json.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <initializer_list>
#include <iterator>

#include "radartrack/core/formats/text/json_object.h"

namespace radartrack {
namespace {

// In the order of SensorState.
constexpr auto kScopeSensorStates =
    std::to_array<std::string_view>({"waiting", "surveying", "active", "silent", "late"});
static_assert(kScopeSensorStates.size() == static_cast<std::size_t>(SensorState::kLate) + 1);

// Writes the values of a JSON array, each followed by a comma.
class ScopeValues {
 public:
  explicit ScopeValues(std::string& out) : out_(out) {}

  ScopeValues& Decimals(std::optional<double> value, int decimals) {
    static constexpr auto kScales = std::to_array({1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8});
    if (!value || !std::isfinite(*value * kScales[decimals])) return Null();
    return Chars(std::round(*value * kScales[decimals]) / kScales[decimals]);
  }

  ScopeValues& Digits(double value, int digits) {
    return std::isfinite(value) ? Chars(value, std::chars_format::general, digits) : Null();
  }

  ScopeValues& Integer(std::optional<std::uint64_t> value) {
    return value ? Chars(*value) : Null();
  }

  ScopeValues& Text(std::string_view text) {
    AppendJsonString(text, out_);
    return Raw(",");
  }

  ScopeValues& Null() { return Raw("null,"); }

  ScopeValues& Raw(std::string_view json) {
    out_ += json;
    return *this;
  }

  // Ends an array that holds at least one value.
  ScopeValues& Close() {
    out_.back() = ']';
    return Raw(",");
  }

  ScopeValues& Pair(double first, double second, int decimals) {
    return Raw("[").Decimals(first, decimals).Decimals(second, decimals).Close();
  }

  ScopeValues& Axis(const AxisHealth& axis) {
    Raw("[");
    for (const double value : {axis.innovation_m, axis.innovation_sigma_m, axis.tracking_index,
                               axis.gains.alpha, axis.gains.beta, axis.gains.gamma}) {
      Digits(value, 3);
    }
    return Close();
  }

  ScopeValues& Bias(std::optional<double> applied, const std::optional<BiasEstimate>& estimate) {
    Raw("[").Decimals(applied, 4);
    estimate ? Digits(estimate->value, 3).Digits(estimate->sigma, 2) : Null().Null();
    return Close();
  }

 private:
  template <typename... Arguments>
  ScopeValues& Chars(Arguments... arguments) {
    std::array<char, 32> text;
    out_.append(text.data(),
                std::to_chars(text.data(), text.data() + text.size(), arguments...).ptr);
    return Raw(",");
  }

  std::string& out_;
};

void AppendScopeSensor(const SensorStatus& sensor, std::string& out) {
  ScopeValues values(out);
  values.Raw(R"({"id":)").Text(sensor.config.id).Raw(R"("frame":)").Text(sensor.frame);
  values.Raw(R"("state":)").Text(kScopeSensorStates.at(static_cast<std::size_t>(sensor.state)));
  values.Raw(R"("receiver":)").Raw(sensor.receiver ? "true," : "false,");
  values.Raw(R"("position_m":)");
  const auto& position = sensor.config.position_m;
  if (!sensor.receiver && (position || !sensor.frame.empty())) {
    values.Pair(position ? position->x : 0, position ? position->y : 0, 2);
  } else {
    values.Null();
  }
  values.Raw(R"("site":)");
  const auto& site = sensor.config.site;
  site ? values.Pair(site->latitude_deg, site->longitude_deg, 8) : values.Null();
  values.Raw(R"("max_range_m":)").Decimals(sensor.config.max_range_m, 2);
  values.Raw(R"("scan_period_s":)").Decimals(sensor.config.scan_period_s, 3);
  values.Raw(R"("plots":)").Integer(sensor.plots);
  values.Raw(R"("plots_late":)").Integer(sensor.plots_late);
  values.Raw(R"("plots_dropped":)").Integer(sensor.plots_dropped);
  values.Raw(R"("plots_suppressed":)").Integer(sensor.plots_suppressed);
  values.Raw(R"("lag_s":)").Decimals(sensor.lag_s, 2);
  values.Raw(R"("clock_offset_s":)").Decimals(sensor.clock_offset_s, 2);
  values.Raw(R"("range_bias_m":)").Bias(sensor.config.range_bias_m, sensor.range_bias_m);
  values.Raw(R"("azimuth_bias_deg":)")
      .Bias(sensor.config.azimuth_bias_deg, sensor.azimuth_bias_deg);
  values.Raw(R"("time_bias_s":)").Bias(sensor.config.time_bias_s, sensor.time_bias_s);
  out.back() = '}';
}

}  // namespace

void AppendUpdateJson(const TrackUpdate& update, std::string& out) {
  using enum StateCovariance::Index;
  const StateCovariance& covariance = update.covariance;
  const TrackHealth& health = update.health;
  const int decimals = std::min(covariance(kX, kX), covariance(kY, kY)) < 4 ? 3 : 1;

  ScopeValues row(out);
  row.Raw("[").Decimals(update.time_s, 3).Integer(update.track_id);
  row.Text(Name(update.status)).Text(update.frame);
  row.Decimals(update.position_m.x, decimals).Decimals(update.position_m.y, decimals);
  row.Decimals(update.velocity_mps.x, 2).Decimals(update.velocity_mps.y, 2);
  update.plot ? row.Pair(update.plot_position_m.x, update.plot_position_m.y, decimals) : row.Null();
  update.has_height ? row.Pair(update.position_m.z, update.velocity_mps.z, 1) : row.Null();
  if (const auto& place = update.geodetic) {
    row.Raw("[").Decimals(place->latitude_deg, 5).Decimals(place->longitude_deg, 5);
    row.Decimals(place->course_deg, 0).Close();
  } else {
    row.Null();
  }
  row.Text(update.name.empty() ? update.callsign : update.name)
      .Integer(update.mode_a)
      .Integer(update.mode_s);
  row.Raw("[").Digits(covariance(kX, kX), 5).Digits(covariance(kX, kY), 5);
  row.Digits(covariance(kY, kY), 5).Close();
  row.Decimals(health.line_of_sight_deg, 1).Axis(health.along).Axis(health.across);
  row.Digits(health.gate_sigmas, 3).Decimals(health.existence_probability, 3);
  row.Integer(health.hits).Integer(health.misses).Text(Name(update.deletion_reason));
  row.Integer(update.plot_count).Integer(update.mmsi);
  if (update.length_m > 0) {
    row.Raw("[").Digits(update.length_m, 3).Digits(update.width_m, 3);
    row.Decimals(update.orientation_deg, 0).Close();
  } else {
    row.Null();
  }
  row.Text(ClassName(update)).Decimals(update.class_probability, 2);
  row.Integer(update.merged_into);
  const auto append_label = [](const auto& label, std::string& json) {
    AppendJsonArray(std::array{label.first, label.second}, AppendJsonString, json);
  };
  AppendJsonArray(update.labels, append_label, out);
  out += ']';
}

void AppendEventJson(const SceneEvent& event, std::string& out) {
  const auto name_of = [](const auto& names, const auto& value) {
    return value ? names.at(static_cast<std::size_t>(*value)) : std::string_view();
  };
  ScopeValues row(out);
  row.Raw("[").Decimals(event.time_s, 3).Integer(event.sequence);
  row.Text(name_of(kEventKindNames, std::optional(event.kind))).Text(event.name);
  row.Integer(event.track_id).Integer(event.other_track_id);
  row.Text(name_of(kEventReasonNames, event.reason)).Text(name_of(kCrossingNames, event.direction));
  row.Pair(event.position_m.x, event.position_m.y, 2).Decimals(event.distance_m, 2);
  out.back() = ']';
}

void AppendPlotJson(const PlotFate& plot, std::string& out) {
  const Vector2 position_m = plot.position_m.value_or(Vector2());
  const int decimals = std::abs(position_m.x) + std::abs(position_m.y) < 1000 ? 2 : 0;
  ScopeValues row(out);
  row.Raw("[")
      .Decimals(plot.time_s, 3)
      .Decimals(position_m.x, decimals)
      .Decimals(position_m.y, decimals);
  row.Text(plot.frame).Text(plot.sensor).Text(Name(plot.fate)).Text(plot.reason);
  row.Integer(plot.track_id).Integer(plot.plot);
  out.back() = ']';
}

void AppendShapesJson(const SceneConfig& config, std::string& out) {
  ScopeValues values(out);
  const auto append = [&](std::string_view kind, const std::string& name,
                          const std::vector<Vector2>& points_m,
                          const std::vector<Vector2>& points_deg) {
    values.Raw("[")
        .Text(points_m.empty() ? "degrees" : "metres")
        .Raw("[")
        .Text(kind)
        .Text(name)
        .Raw("[");
    for (const Vector2& point : points_m.empty() ? points_deg : points_m)
      values.Decimals(point.x, 7).Decimals(point.y, 7);
    values.Close().Close().Close();
  };
  out += '[';
  for (const EventZone& zone : config.zones)
    append("Polygon", zone.name, zone.polygon_m, zone.polygon_deg);
  for (const EventLine& line : config.lines)
    append("LineString", line.name, line.points_m, line.points_deg);
  if (out.back() == ',') out.pop_back();
  out += ']';
}

void AppendStatusJson(const SceneStatus& status, std::string& out) {
  ScopeValues values(out);
  values.Raw(R"({"time_s":)").Decimals(status.time_s, 3).Raw(R"("motion":)");
  const auto& motion = status.options.motion;
  motion ? values.Text(kMotionNames.at(static_cast<std::size_t>(*motion))) : values.Null();
  values.Raw(R"("wait_s":)").Decimals(status.wait_s, 2).Raw(R"("origin":)");
  const auto& origin = status.origin;
  origin ? values.Pair(origin->latitude_deg, origin->longitude_deg, 8) : values.Null();
  const SceneCounters& counters = status.counters;
  fmt::format_to(
      std::back_inserter(out),
      R"("plots_accepted":{},"plots_late":{},"plots_rejected":{},"clock_jumps":{},"events":{},"sensors":)",
      counters.plots_accepted, counters.plots_late, counters.plots_rejected, counters.clock_jumps,
      status.event_sequence);
  AppendJsonArray(status.sensors, AppendScopeSensor, out);
  out += '}';
}

}  // namespace radartrack
