#pragma once

#include <string>
#include <string_view>

#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {

// The format that the extension of `path` names, in lower case. "ndjson" and "json" are "jsonl".
inline std::string FormatOfExtension(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  std::string extension = dot == std::string_view::npos ? "" : NormalName(path.substr(dot));
  return extension == "ndjson" || extension == "json" ? "jsonl" : extension;
}

}  // namespace radartrack
