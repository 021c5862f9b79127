#include "radartrack/core/formats/asterix/timing/timeline.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace radartrack::asterix {
namespace {

// Enough for a turn of some dozens of busy radars.
constexpr std::size_t kMaxWaitingMessages = 16384;

// A 3D radar measures an elevation and sends the height that follows from it. Going back gives the
// plot an error that grows with range, as the real one does.
std::optional<double> ElevationDeg(double range_m, double height_m, double site_height_m) {
  constexpr double kMeanEarthRadiusM = 6'371'000;
  const double sine = (height_m - site_height_m) / range_m - range_m / (2 * kMeanEarthRadiusM);
  if (!(std::abs(sine) <= 1)) return std::nullopt;
  return std::asin(sine) / kRadiansPerDegree;
}

void FillPlot(const Message& message, double site_height_m, Plot& plot) {
  plot.position = message.position;
  if (auto* polar = std::get_if<PolarPosition>(&plot.position); polar && message.height_m) {
    polar->elevation_deg = ElevationDeg(polar->range_m, *message.height_m, site_height_m);
  }
  plot.altitude_m = message.altitude_m;
  plot.range_rate_mps = message.range_rate_mps;
  plot.mode_a = message.mode_a;
  plot.mode_s = message.icao_address ? message.mode_s : std::nullopt;
  plot.non_icao_address = message.icao_address ? std::nullopt : message.mode_s;
  plot.reported_speed_mps = message.speed_mps;
  plot.reported_course_deg = message.course_deg;
  plot.name.clear();
  plot.callsign = message.callsign.data();
  plot.number.reset();
  plot.mmsi.reset();
  plot.strength_db.reset();
  plot.source = message.plot_source;
  plot.flags = message.flags;
}

}  // namespace

Timeline::Timeline(std::optional<std::chrono::sys_days> date, ReadReport& report,
                   std::shared_ptr<SensorNames> names)
    : report_(report),
      clock_(date, report),
      names_(names ? std::move(names) : std::make_shared<SensorNames>()) {}

bool Timeline::Next(Input& input) {
  while (head_ < queue_.size()) {
    const Message& message = queue_[head_];
    Sensor& sensor = SensorOf(message);
    if (clock_.WantsTimeOfDay(sensor.clock, message) && MustWait(sensor)) break;
    ++head_;
    searched_ = 0;

    const std::optional<double> time_s = clock_.Resolve(sensor.clock, message);
    if (message.kind == Message::Kind::kPlot) {
      if (message.stamp == Message::Stamp::kNone) AccountForNoTime(sensor, time_s.has_value());
      if (!time_s) continue;
      Plot& plot =
          std::holds_alternative<Plot>(input) ? std::get<Plot>(input) : input.emplace<Plot>();
      plot.time_s = *time_s;
      plot.sensor = sensor.id;
      FillPlot(message, sensor.site_height_m, plot);
      return true;
    }
    if (message.kind == Message::Kind::kService && time_s) {
      if (message.site) sensor.site_height_m = message.site->height_m;
      input = SensorReport{*time_s, sensor.id, message.azimuth_deg, message.scan_period_s,
                           message.site};
      return true;
    }
  }
  if (2 * head_ >= queue_.size()) {
    queue_.erase(queue_.begin(), queue_.begin() + static_cast<std::ptrdiff_t>(head_));
    head_ = 0;
  }
  return false;
}

Timeline::Sensor& Timeline::SensorOf(const Message& message) {
  const SensorKind kind = message.sensor_kind;
  Sensor& sensor = sensors_[static_cast<std::uint32_t>(kind) << 16 | message.source];
  const bool plain = names_->IsPlain(message.source, kind);
  if (!sensor.id.empty() && sensor.plain_id == plain) return sensor;

  names_->Add(message.source, kind);
  sensor.plain_id = plain;
  const std::string former = std::exchange(sensor.id, names_->Name(message.source, kind));
  if (!former.empty()) {
    report_.Warn(fmt::format("a second kind of sensor sends as {}, so the first is {} from now on",
                             former, sensor.id));
  }
  return sensor;
}

bool Timeline::MustWait(Sensor& sensor) {
  const std::span<const Message> waiting = std::span(queue_).subspan(head_);
  const auto has_time_of_day = [](const Message& message) {
    return message.stamp == Message::Stamp::kTimeOfDay;
  };
  for (; searched_ < waiting.size(); ++searched_) {
    const Message& later = waiting[searched_];
    if (later.source == waiting.front().source && has_time_of_day(later)) {
      clock_.Foresee(sensor.clock, later);
      return false;
    }
  }
  if (may_wait_ && waiting.size() < kMaxWaitingMessages) return true;

  sensor.clock.waited_in_vain = true;
  if (!clock_.started()) {
    const auto other = std::ranges::find_if(waiting, has_time_of_day);
    if (other != waiting.end()) clock_.Foresee(sensor.clock, *other);
  }
  return false;
}

void Timeline::AccountForNoTime(Sensor& sensor, bool timed) {
  if (!timed) {
    report_.Lose("plots without a time",
                 fmt::format("a plot of sensor {} has no time, and nothing near it in the log has",
                             sensor.id));
  } else if (!std::exchange(sensor.warned_of_no_time, true)) {
    report_.Warn(fmt::format(
        "sensor {} sends plots without a time; they are timed by its markers or by their arrival",
        sensor.id));
  }
}

}  // namespace radartrack::asterix
