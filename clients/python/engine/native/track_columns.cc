#include "radartrack/clients/python/engine/native/track_columns.h"

#include <fmt/core.h>

#include <type_traits>
#include <utility>

#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack::engine {
namespace {

// Gives `visit` each column's name and cell, in the CSV's order. A cell is a number or text.
void VisitCells(const TrackUpdate& update, auto&& visit) {
  using enum StateCovariance::Index;
  const auto& place = update.geodetic;
  visit("time_s", update.time_s);
  visit("track_id", update.track_id);
  visit("status", Name(update.status));
  visit("x_m", update.position_m.x);
  visit("y_m", update.position_m.y);
  visit("z_m", update.position_m.z);
  visit("vx_mps", update.velocity_mps.x);
  visit("vy_mps", update.velocity_mps.y);
  visit("vz_mps", update.velocity_mps.z);
  visit("plot", OrNoValue(update.plot));
  visit("cov_xx_m2", update.covariance(kX, kX));
  visit("cov_xy_m2", update.covariance(kX, kY));
  visit("cov_yy_m2", update.covariance(kY, kY));
  visit("cov_zz_m2", update.has_height ? update.covariance(kZ, kZ) : kNoValue);
  visit("latitude_deg", place ? place->latitude_deg : kNoValue);
  visit("longitude_deg", place ? place->longitude_deg : kNoValue);
  visit("speed_mps", GroundSpeedMps(update));
  visit("course_deg", CourseDeg(update));
  visit("mode_a", update.mode_a ? fmt::format("{:04o}", *update.mode_a) : "");
  visit("mode_s", update.mode_s ? fmt::format("{:06X}", *update.mode_s) : "");
  visit("callsign", update.callsign);
  visit("sensor", update.sensor);
  visit("frame", update.frame);
  visit("reason", update.status == TrackStatus::kDeleted ? Name(update.deletion_reason)
                                                         : Name(update.health.reset_reason));
  visit("plot_count", update.plot_count);
  visit("length_m", update.length_m);
  visit("width_m", update.width_m);
  visit("mmsi", OrNoValue(update.mmsi));
  visit("target_flags", update.flags != TargetFlags() ? FlagWords(update.flags) : "");
  visit("target_class", ClassName(update));
  visit("class_probability", update.class_probability);
  visit("orientation_deg", update.length_m > 0 ? update.orientation_deg : kNoValue);
}

}  // namespace

void TrackColumns::Reserve(std::size_t rows) {
  for (std::vector<double>& column : numbers_) ReserveLarge(column, rows);
  for (TextColumn& column : texts_) column.Reserve(rows);
}

[[gnu::flatten]] void TrackColumns::Add(const TrackUpdate& update) {
  std::size_t number = 0;
  std::size_t text = 0;
  VisitCells(update, [&]<typename Cell>(const char*, const Cell& cell) {
    if constexpr (std::is_arithmetic_v<Cell>) {
      staged_[staged_rows_].at(number++) = static_cast<double>(cell);
    } else {
      texts_.at(text++).Add(cell);
    }
  });
  if (++staged_rows_ == staged_.size()) Unstage();
}

void TrackColumns::Unstage() {
  for (std::size_t column = 0; column < kNumbers; ++column) {
    for (std::size_t row = 0; row < staged_rows_; ++row) {
      numbers_[column].push_back(staged_[row][column]);
    }
  }
  staged_rows_ = 0;
}

nb::dict TrackColumns::Take() {
  Unstage();
  TrackColumns taken = std::exchange(*this, {});
  nb::dict columns;
  auto numbers = taken.numbers_.begin();
  auto texts = taken.texts_.begin();
  VisitCells(TrackUpdate{}, [&]<typename Cell>(const char* name, const Cell&) {
    if constexpr (std::is_integral_v<Cell>) {
      columns[name] = ToArray(std::vector<std::int64_t>(numbers->begin(), numbers->end()));
      ++numbers;
    } else if constexpr (std::is_floating_point_v<Cell>) {
      columns[name] = ToArray(std::move(*numbers++));
    } else {
      columns[name] = std::move(*texts++).Take();
    }
  });
  return columns;
}

}  // namespace radartrack::engine
