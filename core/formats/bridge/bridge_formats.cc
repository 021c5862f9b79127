#include "radartrack/core/formats/bridge/bridge_formats.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <regex>

#include "radartrack/core/formats/columns/plot_layout.h"
#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

bool Holds(std::string_view head, std::string_view part) {
  return head.find(part) != std::string_view::npos;
}

// Whether `pattern` is found early in at least a third of the first lines that are not blank. A
// log may open with a banner, or with part of a line.
bool MostLinesHold(std::string_view head, const std::regex& pattern) {
  constexpr int kLinesToJudge = 100;
  constexpr std::size_t kBytesToSearch = 160;
  int lines = 0;
  int matches = 0;
  while (lines < kLinesToJudge && !(head = Trim(head)).empty()) {
    const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    head.remove_prefix(std::min(line.size() + 1, head.size()));
    if (line.empty()) continue;
    ++lines;
    const std::string_view start = line.substr(0, kBytesToSearch);
    matches += std::regex_search(start.begin(), start.end(), pattern) ? 1 : 0;
  }
  return matches > 0 && 3 * matches >= lines;
}

bool IsRosBag(std::string_view head) {
  return head.starts_with("#ROSBAG V2.0") || head.starts_with("\x89MCAP0") ||
         head.starts_with("rosbag2_bagfile_information:") ||
         (head.starts_with("SQLite format 3") && Holds(head, "serialization_format"));
}

bool IsParquet(std::string_view head) { return head.starts_with("PAR1"); }

bool IsWorkbook(std::string_view head) {
  return head.starts_with("PK\x03\x04") && Holds(head, "xl/");
}

bool IsTiStream(std::string_view head) { return Holds(head, "\x02\x01\x04\x03\x06\x05\x08\x07"); }

bool IsCanLog(std::string_view head) {
  const bool has_header = head.starts_with("LOGG") || head.starts_with(";$FILEVERSION") ||
                          head.starts_with("timestamp,arbitration_id") ||
                          (head.starts_with("date ") && Holds(head, "\nbase "));
  if (has_header || !Holds(head, ")")) return has_header;
  static const std::regex kCandump(R"(^\(\d+\.\d+\) +\S+ +[0-9A-F]{3,8}(#| +\[\d+\]))");
  return MostLinesHold(head, kCandump);
}

bool IsRostopicTable(std::string_view head) { return head.starts_with("%time,field."); }

bool IsNmea(std::string_view head) {
  if (!Holds(head, "$") && !Holds(head, "!")) return false;
  static const std::regex kSentence("[$!][A-Z]{2}[A-Z0-9]{2,4},");
  return !head.starts_with('{') && MostLinesHold(head, kSentence);
}

bool IsBaseStation(std::string_view head) {
  if (!Holds(head, "MSG") && !Holds(head, "MLAT")) return false;
  static const std::regex kMessage(R"re((MSG|MLAT)"?,"?\d"?,[^,]*,[^,]*,"?~?[0-9A-Fa-f]{6}"?,)re");
  return MostLinesHold(head, kMessage);
}

// Whether the text is a JSON object in which `key` holds a list or an object.
bool HasJsonCollection(std::string_view head, std::string_view key) {
  const std::size_t at = Trim(head).starts_with('{') ? head.find(key) : std::string_view::npos;
  if (at == std::string_view::npos) return false;
  const std::size_t value = head.find_first_not_of(": \t\r\n", at + key.size());
  return value != std::string_view::npos && (head[value] == '[' || head[value] == '{');
}

bool IsTiJson(std::string_view head) { return HasJsonCollection(head, "\"frameData\""); }

bool IsReadsbTrace(std::string_view head) {
  return HasJsonCollection(head, "\"trace\"") && Holds(head, "\"icao\"");
}

bool IsJsonArray(std::string_view head) {
  head = Trim(head);
  return head.starts_with('[') && Trim(head.substr(1)).starts_with('{');
}

bool StartsAsPlotTable(std::string_view head) {
  CsvCells cells;
  return std::ranges::any_of(std::string_view(",;\t"), [&](char separator) {
    return cells.Split(head.substr(0, head.find_first_of("\r\n")), separator) &&
           IsPlotHeader(cells.all(), {});
  });
}

using enum BridgeFormat::Output;

// A file is of the first format that recognises it.
constexpr auto kBridgeFormats = std::to_array<BridgeFormat>({
    {"ros", "a ROS bag or an MCAP file", "ros", kPlots, true, IsRosBag},
    {"parquet", "a Parquet table", "parquet", kTable, true, IsParquet},
    {"xlsx", "an Excel workbook (.xlsx)", "xlsx", kTable, true, IsWorkbook},
    {"can", "a CAN log", "can", kSignals, true, IsCanLog},
    {"ti-serial", "a TI mmWave serial stream", "ti", kPlots, true, IsTiStream},
    {"ti-json", "a recording of TI's mmWave visualiser", "ti", kPlots, false, IsTiJson},
    {"readsb", "a readsb trace", "json", kPlots, false, IsReadsbTrace},
    {"json-array", "a JSON array", "json", kRecords, false, IsJsonArray},
    {"rostopic", "a table of ROS messages from rostopic", "ros", kPlots, false, IsRostopicTable},
    {"nmea", "an NMEA 0183 log", "nmea", kPlots, false, IsNmea},
    {"sbs", "a BaseStation (SBS) log", "sbs", kPlots, false, IsBaseStation},
});

}  // namespace

std::span<const BridgeFormat> BridgeFormats() { return kBridgeFormats; }

const BridgeFormat* RecogniseBridgeFormat(std::string_view head, bool is_text, bool columns_named) {
  for (const BridgeFormat& format : kBridgeFormats) {
    if (!(format.is_binary || is_text) || !format.recognise(head)) continue;
    const bool has_commas =
        format.name == "rostopic" || format.name == "nmea" || format.name == "sbs";
    return has_commas && (columns_named || StartsAsPlotTable(head)) ? nullptr : &format;
  }
  return nullptr;
}

bool IsBagFolder(const std::string& path) {
  std::error_code not_a_folder;
  return std::ranges::any_of(
      std::filesystem::directory_iterator(path, not_a_folder), [](const auto& entry) {
        const std::filesystem::path name = entry.path().filename();
        return name == "metadata.yaml" || name.extension() == ".db3" || name.extension() == ".mcap";
      });
}

}  // namespace radartrack
