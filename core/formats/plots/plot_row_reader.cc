#include "radartrack/core/formats/plots/plot_row_reader.h"

#include <fmt/core.h>
#include <zlib.h>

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

namespace {

// As dump1090 and readsb write an address that is no ICAO one: "~29A0F1".
constexpr char kNonIcaoMark = '~';

// AIS says that it does not know a speed by 102.3 knots, and a course by 360 degrees or more. Other
// feeds say so by a negative speed.
void DropUnknownMotion(Plot& plot) {
  const double speed_mps = plot.reported_speed_mps.value_or(0);
  const double course_deg = plot.reported_course_deg.value_or(0);
  if (speed_mps < 0 || speed_mps > kMaxSpeedMps || (plot.mmsi && speed_mps > 102.15 * kMpsPerKnot))
    plot.reported_speed_mps.reset();
  if (std::abs(course_deg) > 360 || (plot.mmsi && (course_deg < 0 || course_deg == 360)))
    plot.reported_course_deg.reset();
}

}  // namespace

PlotRowReader::PlotRowReader(std::optional<std::chrono::sys_days> date, NumberReader& numbers,
                             ReadReport& report, const TableOptions& options)
    : first_midnight_s_(date ? UnixTime(*date) : 0),
      numbers_(numbers),
      report_(report),
      scan_period_s_(options.scan_period_s),
      clock_(report),
      sorter_(options, report),
      finisher_(options, report) {}

void PlotRowReader::SetLayout(PlotLayout layout) {
  layout_ = std::move(layout);
  if (layout_.repeats_zeros) finisher_.ExpectZeros();
  if (layout_.quirks.repeats_positions) finisher_.ExpectRepeats();
}

Plot* PlotRowReader::Read(std::span<const std::string_view> cells, std::uint64_t line,
                          Input& input) {
  cells_ = cells;
  line_ = line;
  if (layout_.joins_position) SplitPosition();
  if (layout_.quirks.lacks_positions && LacksPosition()) {
    ++report_.Skipped("rows with no position");
    return nullptr;
  }
  // A plot that is already there is overwritten, so that its strings keep their memory.
  Plot& plot = std::holds_alternative<Plot>(input) ? std::get<Plot>(input) : input.emplace<Plot>();
  plot.time_s = ReadTime();
  ReadPosition(plot);
  ForEachMemberOf(plot, [&](const PlotFieldInfo& info, auto& value) {
    if (info.field != PlotField::kTime) ReadCell(info.field, value);
  });
  if (layout_[PlotField::kSac]) {
    plot.sensor.assign(Cell(PlotField::kSac)).append("/").append(Cell(PlotField::kSic));
  }
  if (plot.mmsi == 0U) plot.mmsi.reset();  // What AIS software writes for "none".
  if (!plot.mode_s && Cell(PlotField::kModeS).starts_with(kNonIcaoMark))
    plot.non_icao_address = ParseCode(PlotField::kModeS, Cell(PlotField::kModeS).substr(1));
  ApplyQuirks(plot);
  if (layout_[PlotField::kReportedSpeed] || layout_[PlotField::kReportedCourse])
    DropUnknownMotion(plot);
  pose_.reset();
  if (Has(PlotField::kOwnX) || Has(PlotField::kOwnLatitude)) ReadPose(plot);
  return &plot;
}

// The longitude becomes a cell of its own, after the others.
void PlotRowReader::SplitPosition() {
  split_cells_.assign(cells_.begin(), cells_.end());
  std::string_view& latitude = split_cells_[layout_[PlotField::kLatitude]->index];
  const std::size_t comma = std::min(latitude.find_first_of(",; "), latitude.size());
  const std::string_view longitude = Trim(latitude.substr(std::min(comma + 1, latitude.size())));
  latitude = latitude.substr(0, comma);
  split_cells_.push_back(longitude);
  cells_ = split_cells_;
}

// AIS says that it has no position by a latitude of 91 degrees.
bool PlotRowReader::LacksPosition() {
  return layout_[PlotField::kLatitude] &&
         (!Has(PlotField::kLatitude) || Measure(PlotField::kLatitude) == 91);
}

void PlotRowReader::ApplyQuirks(Plot& plot) const {
  constexpr double kTwelveBitsOfTenths = 409.6;
  if (layout_.quirks.signs_course && plot.reported_course_deg.value_or(0) < 0) {
    plot.reported_course_deg =
        std::round(10 * (plot.reported_course_deg.value_or(0) + kTwelveBitsOfTenths)) / 10;
  }
  if (layout_.quirks.lacks_address && !plot.mode_s && !plot.non_icao_address) {
    plot.non_icao_address =
        crc32(0, reinterpret_cast<const Bytef*>(plot.callsign.data()), plot.callsign.size()) &
        0xffffff;
  }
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
  const auto read = [&](auto& position) -> auto& {
    ForEachMemberOf(position,
                    [&](const PlotFieldInfo& info, auto& value) { ReadCell(info.field, value); });
    return position;
  };
  // Each kind of position is read if the row has it, or if the table has no other to fall back on.
  if (layout_[kRange] && (Has(kRange) || !(Has(kX) || Has(kLatitude)))) {
    if (read(plot.position.emplace<PolarPosition>()).range_m < 0) Refuse(kRange, "zero or more");
  } else if (layout_[kX] && (Has(kX) || !Has(kLatitude))) {
    read(plot.position.emplace<CartesianPosition>());
  } else if (std::abs(read(plot.position.emplace<GeodeticPosition>()).latitude_deg) > 90) {
    Refuse(kLatitude, "from -90 to 90 degrees");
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

void PlotRowReader::ReadCell(PlotField field, std::string& name) const {
  // A sensor may be called anything, even "NA".
  if (field != PlotField::kSensor && !Has(field)) return name.clear();
  std::string_view cell = Cell(field);
  if (layout_.names_guarded && cell.starts_with('\'') && NeedsApostrophe(cell))
    cell.remove_prefix(1);
  if (cell.size() > kMaxNameBytes) Refuse(field, fmt::format("at most {} bytes", kMaxNameBytes));
  if (name != cell) name = cell;
}

std::optional<std::uint32_t> PlotRowReader::CodeIn(PlotField field) {
  const auto code = ParseCode(field, Cell(field));
  const bool non_icao = field == PlotField::kModeS && Cell(field).starts_with(kNonIcaoMark) &&
                        ParseCode(field, Cell(field).substr(1));
  if (!code && !non_icao) LoseCell(field, RuleOfCode(field));
  return code;
}

// A level, a speed or a course that cannot be read costs the plot no more than that value.
std::optional<double> PlotRowReader::DetailIn(PlotField field) {
  if (const double level = Measure(field); std::isfinite(level)) return level;
  // The logarithm of no echo at all is written so.
  if (NormalName(Cell(field)) != "inf") LoseCell(field, "a number");
  return std::nullopt;
}

PlotSource PlotRowReader::SourceIn(PlotField field) {
  const auto source = ParsePlotSource(Cell(field));
  if (!source) LoseCell(field, "a source such as primary, mode_s, ads_b or ais");
  return source.value_or(PlotSource::kUnknown);
}

TargetFlags PlotRowReader::FlagsIn(PlotField field) {
  const auto flags = ParseFlagWords(Cell(field));
  if (!flags) LoseCell(field, "any of test, simulated, reflection and spi");
  return flags.value_or(TargetFlags());
}

bool PlotRowReader::ReadBoolean(PlotField field) const {
  const std::string word = NormalName(Cell(field));
  if (word == "true" || word == "1") return true;
  if (word != "false" && word != "0") Refuse(field, "true or false");
  return false;
}

void PlotRowReader::LoseCell(PlotField field, std::string_view rule) {
  report_.Lose(field == PlotField::kStrength               ? "unreadable strengths"
               : InfoOf(field).quantity == Quantity::kText ? "unreadable codes"
                                                           : "unreadable speeds and courses",
               fmt::format("line {}: {} is {}, but must be {}", line_, Quoted(layout_[field]->name),
                           Quoted(Cell(field)), rule));
}

}  // namespace radartrack
