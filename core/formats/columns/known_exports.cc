#include "radartrack/core/formats/columns/known_exports.h"

#include <algorithm>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

// A table is the first of these whose signature it has.
constexpr KnownExport kKnownExports[] = {
    {"MarineCadastre's AIS",
     "mmsi basedatetime lat lon",
     "time=basedatetime",
     {.lacks_positions = true, .signs_course = true}},
    {"MarineCadastre's AIS",
     "mmsi base_date_time latitude longitude",
     "time=base_date_time",
     {.lacks_positions = true}},
    {"the Danish Maritime Authority's AIS",
     "timestamp type_of_mobile mmsi latitude longitude",
     "time=timestamp:dmy",
     {.lacks_positions = true}},
    {"Flightradar24's track of a flight",
     "timestamp utc callsign position altitude",
     "time=timestamp latitude=position longitude=position altitude=altitude:ft "
     "reported_speed=speed:kt",
     {.lacks_address = true}},
    {"OpenSky's state vectors",
     "icao24 lat lon baroaltitude",
     "time=lastposupdate:s altitude=baroaltitude:m reported_speed=velocity:mps "
     "reported_course=heading:deg",
     {.lacks_positions = true, .repeats_positions = true}},
    {"OpenSky's state vectors",
     "icao24 latitude longitude baro_altitude",
     "time=time_position:s altitude=baro_altitude:m reported_speed=velocity:mps",
     {.lacks_positions = true, .repeats_positions = true}},
    {"the traffic library's flights",
     "timestamp icao24 latitude longitude groundspeed",
     "time=timestamp altitude=altitude:ft reported_speed=groundspeed:kt",
     {.lacks_positions = true, .repeats_positions = true}},
    {"the traffic library's flights",
     "timestamp icao24 latitude longitude vertical_rate",
     "time=timestamp altitude=altitude:ft",
     {.lacks_positions = true, .repeats_positions = true}},
};

std::vector<std::string_view> WordsOf(std::string_view list) {
  CsvCells words;
  words.Split(list, ' ');
  return {words.all().begin(), words.all().end()};
}

}  // namespace

const KnownExport* RecogniseExport(std::span<const std::string> names) {
  const auto is_there = [&](std::string_view name) { return FindColumn(names, name).has_value(); };
  for (const KnownExport& known : kKnownExports) {
    if (std::ranges::all_of(WordsOf(known.signature), is_there)) return &known;
  }
  return nullptr;
}

std::vector<ColumnChoice> ChoicesOf(const KnownExport& known, std::span<const std::string> names,
                                    std::span<const ColumnChoice> own) {
  std::vector<ColumnChoice> choices;
  for (const std::string_view text : WordsOf(known.columns)) {
    ColumnChoice choice = ParseColumnChoice(text);
    const auto settles_it = [&](const ColumnChoice& other) {
      return other.field == choice.field || NormalName(other.column) == choice.column;
    };
    if (FindColumn(names, choice.column) && std::ranges::none_of(own, settles_it)) {
      choices.push_back(std::move(choice));
    }
  }
  choices.insert(choices.end(), own.begin(), own.end());
  return choices;
}

}  // namespace radartrack
