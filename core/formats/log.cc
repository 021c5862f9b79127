#include "radartrack/core/formats/log.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "radartrack/core/formats/bridge/bridge_log.h"
#include "radartrack/core/formats/bytes/decompress.h"
#include "radartrack/core/formats/openers.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/encoding.h"

namespace radartrack {
namespace {

// A log with what is known of the file around it.
class ContainedLog final : public Log {
 public:
  ContainedLog(std::unique_ptr<Log> content, std::string_view compression, const ByteSource& file)
      : content_(std::move(content)), compression_(compression), file_(file) {}

  bool Next(Input& input) override { return content_->Next(input); }
  std::string Description() const override {
    return fmt::format("{}{}{}", content_->Description(), compression_.empty() ? "" : ", ",
                       compression_);
  }
  PlotFields Fields() const override { return content_->Fields(); }
  std::optional<double> FractionRead() const override { return file_.FractionRead(); }

 private:
  std::unique_ptr<Log> content_;
  std::string_view compression_;
  const ByteSource& file_;  // The content owns it.
};

bool LooksLikeText(std::string_view head) {
  head = Trim(head);  // A writer that crashed may have left zeros at the end.
  const std::size_t controls = std::ranges::count_if(
      head, [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < '\x1b'); });
  return controls * 50 <= head.size();
}

bool IsAsterix(std::string_view head) { return GuessFraming(head).has_value(); }

bool IsBinary(std::string_view head) { return !LooksLikeText(head); }

bool IsDamagedAsterix(std::string_view head) { return IsBinary(head) && HoldsAsterixBlocks(head); }

bool IsGeoPackage(std::string_view head) {
  constexpr std::size_t kApplicationIdAt = 68;
  return head.starts_with("SQLite format 3") && head.find("GPKG") == kApplicationIdAt;
}

bool IsJsonLines(std::string_view head) {
  return Trim(head).starts_with('{') || head.find("}\n{\"") != std::string_view::npos;
}

// A kind of file. It is recognised by the bytes that it starts with, or else by a function.
struct LogFormat {
  std::string_view name;
  std::string_view magic;
  bool (*recognise)(std::string_view head) = nullptr;
  // A format that cannot be read has no `open`. Its name then says what it is, and what to do.
  LogOpener* open = nullptr;
};

// A file is of the first format that recognises it.
constexpr auto kLogFormats = std::to_array<LogFormat>({
    {"it is a zip archive, or a spreadsheet other than .xlsx: unpack it, or save it as CSV",
     "PK\x03\x04"},
    {"it is an old Office file: save the spreadsheet as .xlsx or CSV", "\xd0\xcf\x11\xe0"},
    {"it is compressed with xz: pipe it in through `xz -dc`", "\xfd\x37zXZ"},
    {"it is compressed with bzip2: pipe it in through `bzip2 -dc`", "BZh91AY"},
    {"it is a 7-Zip archive: unpack it", "7z\xbc\xaf"},
    {.name = "it is a GeoPackage: export its layer as CSV", .recognise = IsGeoPackage},
    {"it is an SQLite database: export its table as CSV. A server's recording is read only as a "
     "plain file",
     "SQLite format 3"},
    {"it is an HDF5 or netCDF file: export its table as CSV or Parquet", "\x89HDF"},
    {"it is a MATLAB file: export its table as CSV", "MATLAB "},
    {"it is a NumPy array: give it to the Python engine, or save it as CSV", "\x93NUMPY"},
    {"it is an Arrow or Feather file: save it as Parquet", "ARROW1"},
    {"it is an ASAM MDF file: export its CAN messages as BLF or ASC", "MDF     "},
    {"it is a PNG picture, and no log of plots", "\x89PNG"},
    {"it is a JPEG picture, and no log of plots", "\xff\xd8\xff"},
    {"it is a PDF document, and no log of plots", "%PDF-"},
    {"it is XML, such as KML or GPX: export its points as CSV", "<?xml"},
    {.name = "asterix", .recognise = IsAsterix, .open = OpenAsterix},
    {.name = "it holds ASTERIX blocks, but under every known framing most of it is damaged; "
             "--framing blocks reads what can be found",
     .recognise = IsDamagedAsterix},
    {.name = "it is binary, and neither ASTERIX in a known framing nor another format that can be "
             "read; if it is one, say so with --input-format or --framing",
     .recognise = IsBinary},
    {.name = "jsonl", .recognise = IsJsonLines, .open = OpenPlotJsonLines},
    {.name = "csv", .recognise = LooksLikeText, .open = OpenPlotCsv},
});

const BridgeFormat* FindBridgeFormat(std::string_view name) {
  const auto found = std::ranges::find(BridgeFormats(), name, &BridgeFormat::name);
  return found != BridgeFormats().end() ? &*found : nullptr;
}

// `path` is where the bytes come from, or "-".
std::unique_ptr<Log> OpenBytes(std::unique_ptr<ByteSource> bytes, const std::string& path,
                               LogOptions options, ReadReport& report) {
  const ByteSource& file = *bytes;
  options.table.live = file.IsLive();
  const std::string_view compression = CompressionOf(*bytes);
  const bool plain_file = path != "-" && compression.empty() && !file.IsLive();
  auto source = DecodeText(Decompress(std::move(bytes), report), options.text.encoding);
  if (source->Peek(1).empty()) throw FormatError("it is empty");

  const std::string stated =
      options.format.empty() && options.asterix.framing ? "asterix" : options.format;
  const std::string_view head = stated.empty() ? LogHead(*source) : "";
  const BridgeFormat* const bridged =
      stated.empty()
          ? RecogniseBridgeFormat(head, LooksLikeText(head), !options.table.columns.empty())
          : FindBridgeFormat(stated);
  if (bridged != nullptr && bridged->is_binary && plain_file) {
    return OpenThroughBridge(*bridged, path, nullptr, options, report);
  }
  if (bridged != nullptr) {
    return std::make_unique<ContainedLog>(
        OpenThroughBridge(*bridged, path, std::move(source), options, report), compression, file);
  }
  const auto* format = std::ranges::find_if(kLogFormats, [&](const LogFormat& each) {
    if (!stated.empty()) return each.name == stated;
    return each.recognise != nullptr ? each.recognise(head) : head.starts_with(each.magic);
  });
  if (format == kLogFormats.end()) throw FormatError(fmt::format("{} is no format", stated));
  if (format->open == nullptr) throw FormatError(std::string(format->name));
  return std::make_unique<ContainedLog>(format->open(std::move(source), options, report),
                                        compression, file);
}

}  // namespace

std::span<const std::string_view> LogFormatNames() {
  static const auto kNames = [] {
    std::vector<std::string_view> names;
    for (const LogFormat& format : kLogFormats) {
      if (format.open != nullptr) names.insert(names.begin(), format.name);
    }
    for (const BridgeFormat& format : BridgeFormats()) names.push_back(format.name);
    return names;
  }();
  return kNames;
}

std::string_view LogHead(ByteSource& source) {
  const auto is_conclusive = [](std::string_view head) {
    return IsAsterix(head) || (LooksLikeText(head) && std::ranges::count(head, '\n') >= 3);
  };
  while (source.Buffered().size() < kLogHeadBytes &&
         !(source.MayWait() && is_conclusive(source.Buffered())) && source.Fill()) {
  }
  return source.Buffered().substr(0, kLogHeadBytes);
}

std::unique_ptr<Log> OpenLog(const std::string& path, const LogOptions& options,
                             ReadReport& report) {
  if (IsBagFolder(path))
    return OpenThroughBridge(*FindBridgeFormat("ros"), path, nullptr, options, report);
  return OpenBytes(std::make_unique<FileSource>(path, options.on_wait), path, options, report);
}

std::unique_ptr<Log> OpenLog(std::unique_ptr<ByteSource> bytes, const LogOptions& options,
                             ReadReport& report) {
  return OpenBytes(std::move(bytes), "-", options, report);
}

}  // namespace radartrack
