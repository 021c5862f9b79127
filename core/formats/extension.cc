#include "radartrack/core/formats/extension.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/csv_cells.h"

namespace radartrack {
namespace {

constexpr std::string_view kWellKnownFormats[] = {
    "7z",   "arrow",  "asterix", "avro",   "bag",     "bz2", "czml",  "db",     "db3",
    "docx", "dxf",    "feather", "fgb",    "geojson", "gif", "gml",   "gpkg",   "gpx",
    "gz",   "h5",     "hdf5",    "html",   "jpeg",    "jpg", "jsonl", "kml",    "kmz",
    "mat",  "mcap",   "mp4",     "nc",     "npy",     "npz", "ods",   "orc",    "parquet",
    "pcap", "pcapng", "pdf",     "pickle", "pkl",     "png", "shp",   "sqlite", "svg",
    "tar",  "tif",    "tiff",    "xls",    "xlsx",    "xml", "xz",    "zip",    "zst"};

}  // namespace

std::size_t FormatOfExtension(std::string_view path, std::span<const std::string_view> written) {
  const std::string extension = NormalName(std::filesystem::path(path).extension().string());
  const std::string name = extension == "ndjson" || extension == "json" ? "jsonl"
                           : extension == "ast"                         ? "asterix"
                                                                        : extension;
  const auto found = std::ranges::find_if(
      written, [&](std::string_view format) { return format == name || format == extension; });
  if (found != written.end()) return found - written.begin();
  if (std::ranges::count(kWellKnownFormats, name) == 0) return 0;
  throw FormatError(fmt::format("{}: this output cannot be a .{} file. It is written as: {}", path,
                                extension, fmt::join(written, ", ")));
}

void RequireNameOf(std::initializer_list<std::string_view> written, std::string_view path) {
  FormatOfExtension(path, written);
}

}  // namespace radartrack
