#include "radartrack/core/formats/columns/column_names.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack {
namespace {

constexpr Unit kUnits[] = {
    {Quantity::kTime, "s", "sec secs second seconds"},
    {Quantity::kTime, "ms", "msec millis milliseconds", 1, 1e3},
    {Quantity::kTime, "us", "usec micros microseconds", 1, 1e6},
    {Quantity::kTime, "ns", "nsec nanos nanoseconds", 1, 1e9},
    {Quantity::kTime, "min", "minutes", 60},
    {Quantity::kTime, "h", "hours", 3600},
    {Quantity::kTime, "tod", ""},  // Seconds that start again at midnight.
    {Quantity::kTime, "dmy", ""},
    {Quantity::kTime, "mdy", ""},
    {Quantity::kLength, "m", "metre metres meter meters"},
    {Quantity::kLength, "km", "kilometres kilometers", 1e3},
    {Quantity::kLength, "nm", "nmi nauticalmiles", kMetresPerNauticalMile},
    {Quantity::kLength, "ft", "feet", kMetresPerFoot},
    {Quantity::kLength, "fl", "", 100 * kMetresPerFoot},
    {Quantity::kLength, "yd", "yds yards", 3 * kMetresPerFoot},
    {Quantity::kLength, "mi", "", 5280 * kMetresPerFoot},
    {Quantity::kLength, "cm", "", 1, 1e2},
    {Quantity::kLength, "mm", "", 1, 1e3},
    {Quantity::kAngle, "deg", "degs degree degrees degt degtrue"},
    {Quantity::kAngle, "rad", "rads radian radians", 1, kRadiansPerDegree},
    {Quantity::kAngle, "mrad", "", 1, 1e3 * kRadiansPerDegree},
    {Quantity::kAngle, "mil", "mils", 360, 6400},
    {Quantity::kSpeed, "mps", "ms ms1 msec"},
    {Quantity::kSpeed, "kt", "kts kn knot knots", kMpsPerKnot},
    {Quantity::kSpeed, "kmh", "kph kmph", 1, 3.6},
    {Quantity::kSpeed, "mph", "", 5280 * kMetresPerFoot, 3600},
    {Quantity::kSpeed, "fps", "fts", kMetresPerFoot},
    {Quantity::kLevel, "db", "dbm dbsm dbw"},
};

// Takes the first of the words that `list` has with spaces between.
std::string_view TakeListed(std::string_view& list) {
  const std::string_view word = list.substr(0, list.find(' '));
  list.remove_prefix(std::min(word.size() + 1, list.size()));
  return word;
}

std::string LettersOf(std::string_view name) {
  std::string letters = NormalName(name);
  std::erase(letters, '_');
  return letters;
}

struct ColumnAlias {
  const PlotFieldInfo* info;
  std::string_view letters;
  std::string_view implied_unit;
};

// In the order of the table of fields. A search for a header tries every cell of many lines.
std::span<const ColumnAlias> AliasesStartingWith(unsigned char letter) {
  static const auto kByFirstLetter = [] {
    std::array<std::vector<ColumnAlias>, 256> index;
    for (const PlotFieldInfo& info : kPlotFields) {
      for (std::string_view aliases = info.aliases; !aliases.empty();) {
        const std::string_view entry = TakeListed(aliases);
        const std::string_view letters = entry.substr(0, entry.find(':'));
        index[static_cast<unsigned char>(letters.at(0))].push_back(
            {&info, letters, entry.substr(std::min(letters.size() + 1, entry.size()))});
      }
    }
    return index;
  }();
  return kByFirstLetter[letter];
}

// The meaning of `letters` if they are the alias and then a unit, or nothing more.
std::optional<ColumnMeaning> MatchAlias(const ColumnAlias& alias, std::string_view letters) {
  if (!letters.starts_with(alias.letters)) return std::nullopt;
  std::string_view rest = letters.substr(alias.letters.size());
  if (rest.starts_with("in") && rest.size() > 2) rest.remove_prefix(2);
  if (alias.info->field == PlotField::kTime &&
      (rest == "utc" || rest == "iso" || rest == "iso8601" || rest == "unix" ||
       (rest == "s" && alias.implied_unit == "tod"))) {
    rest = {};
  }
  const Unit* unit = FindUnit(alias.info->quantity, rest.empty() ? alias.implied_unit : rest);
  if (unit == nullptr && !rest.empty()) return std::nullopt;
  return ColumnMeaning{alias.info->field, unit};
}

}  // namespace

const Unit* FindUnit(Quantity quantity, std::string_view name) {
  const std::string letters = LettersOf(name);
  if (letters.empty()) return nullptr;
  for (const Unit& unit : kUnits) {
    if (unit.quantity != quantity) continue;
    if (unit.name == letters) return &unit;
    for (std::string_view others = unit.other_names; !others.empty();) {
      if (TakeListed(others) == letters) return &unit;
    }
  }
  return nullptr;
}

const Unit* UnitAtEndOf(Quantity quantity, std::string_view column) {
  const std::string words = NormalName(column);
  for (std::size_t at = 0; (at = words.find('_', at)) != std::string::npos;) {
    if (const Unit* unit = FindUnit(quantity, std::string_view(words).substr(++at))) return unit;
  }
  return nullptr;
}

std::string ListUnits(Quantity quantity) {
  std::string list;
  for (const Unit& unit : kUnits) {
    if (unit.quantity == quantity) list.append(list.empty() ? "" : ", ").append(unit.name);
  }
  return list;
}

std::optional<ColumnMeaning> RecogniseColumn(std::string_view column) {
  constexpr std::size_t kLongestKnownName = 80;
  if (column.size() > kLongestKnownName) return std::nullopt;
  const std::string words = NormalName(column);
  if (words.empty()) return std::nullopt;
  std::string letters = words;
  std::erase(letters, '_');
  const bool first_letter_alone = words.size() == 1 || words[1] == '_';
  for (const ColumnAlias& alias : AliasesStartingWith(letters[0])) {
    if (alias.letters.size() == 1 && !first_letter_alone) continue;
    if (auto meaning = MatchAlias(alias, letters)) return meaning;
  }
  return std::nullopt;
}

}  // namespace radartrack
