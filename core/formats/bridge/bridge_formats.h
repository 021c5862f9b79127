#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace radartrack {

// A format that the program radartrack-bridge decodes for us.
struct BridgeFormat {
  // What the bridge makes of it.
  enum class Output : std::uint8_t {
    kPlots,    // CSV with our own columns, axes and units.
    kSignals,  // The same, or in the sensor's own axes if the user has named its columns.
    kTable,    // CSV with the file's own columns.
    kRecords,  // JSON Lines with the file's own keys.
  };

  std::string_view name;  // In --input-format, and on the bridge's command line.
  std::string_view description;
  std::string_view extra;  // Of the Python package. It installs the format's libraries.
  Output output;
  // A binary format is read from its file. Text is handed over, since it may be in any encoding.
  bool is_binary;
  bool (*recognise)(std::string_view head);
};

std::span<const BridgeFormat> BridgeFormats();

// The format of a file that starts with `head`, or null. Lines with commas in them are a table of
// plots if they have the header of one, or if the user has named their columns.
const BridgeFormat* RecogniseBridgeFormat(std::string_view head, bool is_text, bool columns_named);

// Whether `path` is a folder in which ROS 2 has recorded.
bool IsBagFolder(const std::string& path);

}  // namespace radartrack
