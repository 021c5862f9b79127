#include "radartrack/core/formats/plots/plot_row_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "radartrack/core/formats/plots/codes.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

PlotRowReader::PlotRowReader(std::optional<std::chrono::sys_days> date, NumberReader& numbers,
                             ReadReport& report, const TableOptions& options)
    : first_midnight_s_(date ? UnixTime(*date) : 0),
      numbers_(numbers),
      report_(report),
      scan_period_s_(options.scan_period_s),
      clock_(report),
      finisher_(options, report) {}

void PlotRowReader::SetLayout(PlotLayout layout) {
  layout_ = std::move(layout);
  if (layout_.repeats_zeros) finisher_.ExpectZeros();
}

Plot& PlotRowReader::Read(std::span<const std::string_view> cells, std::uint64_t line,
                          Input& input) {
  cells_ = cells;
  line_ = line;
  // A plot that is already there is overwritten, so that its strings keep their memory.
  Plot& plot = std::holds_alternative<Plot>(input) ? std::get<Plot>(input) : input.emplace<Plot>();
  plot.time_s = ReadTime();
  ReadPosition(plot);
  ReadOptional(PlotField::kAltitude, plot.altitude_m);
  ReadOptional(PlotField::kRangeRate, plot.range_rate_mps);
  ReadName(PlotField::kSensor, plot.sensor);
  if (layout_[PlotField::kSac]) {
    plot.sensor.assign(Cell(PlotField::kSac)).append("/").append(Cell(PlotField::kSic));
  }
  Has(PlotField::kCallsign) ? ReadName(PlotField::kCallsign, plot.callsign) : plot.callsign.clear();
  ReadCode(PlotField::kModeA, plot.mode_a);
  ReadCode(PlotField::kModeS, plot.mode_s);
  ReadCode(PlotField::kMmsi, plot.mmsi);
  if (plot.mmsi == 0U) plot.mmsi.reset();  // What AIS software writes for "none".
  ReadDescription(plot);
  pose_.reset();
  if (Has(PlotField::kOwnX) || Has(PlotField::kOwnLatitude)) ReadPose(plot);
  return plot;
}

void PlotRowReader::Refuse(PlotField field, std::string_view rule) const {
  const std::string_view cell = Cell(field);
  throw BadRow(fmt::format("{} is {}, but must be {}", Quoted(layout_[field]->name),
                           cell.empty() ? "empty" : Quoted(cell), rule));
}

double PlotRowReader::Measure(PlotField field) {
  const std::string_view cell = Cell(field);
  const Unit& unit = *layout_[field]->unit;
  const double value = numbers_.ReadOrNan(cell);
  if (std::isnan(value)) return MeasureWithUnit(cell, unit.quantity);
  return value * unit.multiplier / unit.divisor;
}

// A cell may bring its own unit, as in "12.5 km".
double PlotRowReader::MeasureWithUnit(std::string_view cell, Quantity quantity) {
  const std::size_t digits = cell.find_last_of("0123456789") + 1;
  const Unit* const unit = FindUnit(quantity, cell.substr(digits));
  if (unit == nullptr) return std::numeric_limits<double>::quiet_NaN();
  return numbers_.ReadOrNan(cell.substr(0, digits)) * unit->multiplier / unit->divisor;
}

double PlotRowReader::Required(PlotField field) {
  const double measure = Measure(field);
  if (!std::isfinite(measure)) Refuse(field, "a number");
  return measure;
}

void PlotRowReader::ReadPosition(Plot& plot) {
  using enum PlotField;
  // Each kind of position is read if the row has it, or if the table has no other to fall back on.
  if (layout_[kRange] && (Has(kRange) || !(Has(kX) || Has(kLatitude)))) {
    auto& polar = plot.position.emplace<PolarPosition>();
    polar.range_m = Required(kRange);
    if (polar.range_m < 0) Refuse(kRange, "zero or more");
    polar.azimuth_deg = Required(kAzimuth);
    ReadOptional(kElevation, polar.elevation_deg);
    ReadOptional(kSigmaRange, polar.sigma_range_m);
    ReadOptional(kSigmaAzimuth, polar.sigma_azimuth_deg);
  } else if (layout_[kX] && (Has(kX) || !Has(kLatitude))) {
    auto& cartesian = plot.position.emplace<CartesianPosition>();
    cartesian.x_m = Required(kX);
    cartesian.y_m = Required(kY);
    ReadOptional(kZ, cartesian.z_m);
    cartesian.from_sensor = Has(kFromSensor) && ReadBoolean(kFromSensor);
    ReadOptional(kSigmaPosition, cartesian.sigma_position_m);
  } else {
    auto& geodetic = plot.position.emplace<GeodeticPosition>();
    geodetic.latitude_deg = Required(kLatitude);
    if (std::abs(geodetic.latitude_deg) > 90) Refuse(kLatitude, "from -90 to 90 degrees");
    geodetic.longitude_deg = Required(kLongitude);
    ReadOptional(kSigmaPosition, geodetic.sigma_position_m);
  }
}

void PlotRowReader::ReadPose(const Plot& plot) {
  using enum PlotField;
  SensorPose pose{.time_s = plot.time_s, .sensor = plot.sensor};
  if (Has(kOwnX)) {
    pose.position = Vector3{Required(kOwnX), Required(kOwnY)};
  } else {
    const GeodeticPoint site{Required(kOwnLatitude), Required(kOwnLongitude)};
    if (std::abs(site.latitude_deg) > 90) Refuse(kOwnLatitude, "from -90 to 90 degrees");
    pose.position = site;
  }
  // Taking a missing heading for north would swing the plot far away.
  if (layout_[kHeading]) pose.heading_deg = Required(kHeading);
  if (Has(kOwnVx)) {
    pose.velocity_mps = {Required(kOwnVx), Required(kOwnVy)};
  } else if (Has(kOwnSpeed)) {
    const double speed_mps = Required(kOwnSpeed);
    const double course_rad =
        (Has(kOwnCourse) ? Required(kOwnCourse) : pose.heading_deg) * kRadiansPerDegree;
    pose.velocity_mps = {speed_mps * std::sin(course_rad), speed_mps * std::cos(course_rad)};
  }
  pose_ = {std::move(pose), Has(kOwnVx) || Has(kOwnSpeed)};
}

void PlotRowReader::ReadName(PlotField field, std::string& name) const {
  std::string_view cell = Cell(field);
  if (layout_.names_guarded && cell.starts_with('\'') && NeedsApostrophe(cell))
    cell.remove_prefix(1);
  if (cell.size() > kMaxNameBytes) Refuse(field, fmt::format("at most {} bytes", kMaxNameBytes));
  if (name != cell) name = cell;
}

std::optional<std::uint32_t> PlotRowReader::CodeIn(PlotField field) {
  const auto code = ParseCode(field, Cell(field));
  if (!code) LoseCell(field, RuleOfCode(field));
  return code;
}

void PlotRowReader::ReadDescription(Plot& plot) {
  using enum PlotField;
  plot.strength_db.reset();
  plot.source = PlotSource::kUnknown;
  plot.flags = {};
  if (Has(kStrength)) {
    if (const double level = Measure(kStrength); std::isfinite(level)) plot.strength_db = level;
    // The logarithm of no echo at all is written so.
    if (!plot.strength_db && NormalName(Cell(kStrength)) != "inf") LoseCell(kStrength, "a number");
  }
  if (Has(kSource)) {
    const auto source = ParsePlotSource(Cell(kSource));
    plot.source = source.value_or(PlotSource::kUnknown);
    if (!source) LoseCell(kSource, "a source such as primary, mode_s, ads_b or ais");
  }
  if (Has(kFlags)) {
    const auto flags = ParseFlagWords(Cell(kFlags));
    plot.flags = flags.value_or(TargetFlags());
    if (!flags) LoseCell(kFlags, "any of test, simulated, reflection and spi");
  }
}

bool PlotRowReader::ReadBoolean(PlotField field) const {
  const std::string word = NormalName(Cell(field));
  if (word == "true" || word == "1") return true;
  if (word != "false" && word != "0") Refuse(field, "true or false");
  return false;
}

void PlotRowReader::LoseCell(PlotField field, std::string_view rule) {
  report_.Lose(field == PlotField::kStrength ? "unreadable strengths" : "unreadable codes",
               fmt::format("line {}: {} is {}, but must be {}", line_, Quoted(layout_[field]->name),
                           Quoted(Cell(field)), rule));
}

}  // namespace radartrack
