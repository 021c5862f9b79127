#include "radartrack/core/formats/log.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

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

bool IsJsonArray(std::string_view head) {
  head = Trim(head);
  return head.starts_with('[') && Trim(head.substr(1)).starts_with('{');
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
    {"it is a zip archive or a spreadsheet: unpack it, or save it as CSV", "PK\x03\x04"},
    {"it is a spreadsheet: save it as CSV", "\xd0\xcf\x11\xe0"},
    {"it is compressed with xz: pipe it in through `xz -dc`", "\xfd\x37zXZ"},
    {"it is compressed with bzip2: pipe it in through `bzip2 -dc`", "BZh91AY"},
    {"it is a database, which can be read only as a plain file", "SQLite format 3"},
    {.name = "asterix", .recognise = IsAsterix, .open = OpenAsterix},
    {.name = "it holds ASTERIX blocks, but under every known framing most of it is damaged; "
             "--framing blocks reads what can be found",
     .recognise = IsDamagedAsterix},
    {.name = "it is not CSV, JSON Lines or ASTERIX in a known framing; if it is one of them, say "
             "so with --input-format or --framing",
     .recognise = IsBinary},
    {.name = "it is a JSON array; `jq -c '.[]'` makes JSON Lines of it", .recognise = IsJsonArray},
    {.name = "jsonl", .recognise = IsJsonLines, .open = OpenPlotJsonLines},
    {.name = "csv", .recognise = LooksLikeText, .open = OpenPlotCsv},
});

std::unique_ptr<Log> OpenContent(std::unique_ptr<ByteSource> source, const LogOptions& options,
                                 ReadReport& report) {
  if (source->Peek(1).empty()) throw FormatError("it is empty");
  const std::string stated =
      options.format.empty() && options.asterix.framing ? "asterix" : options.format;
  const std::string_view head = stated.empty() ? LogHead(*source) : "";
  const auto* format = std::ranges::find_if(kLogFormats, [&](const LogFormat& each) {
    if (!stated.empty()) return each.name == stated;
    return each.recognise != nullptr ? each.recognise(head) : head.starts_with(each.magic);
  });
  if (format == kLogFormats.end()) throw FormatError(fmt::format("{} is no format", stated));
  if (format->open == nullptr) throw FormatError(std::string(format->name));
  return format->open(std::move(source), options, report);
}

}  // namespace

std::span<const std::string_view> LogFormatNames() {
  static const auto kNames = [] {
    std::vector<std::string_view> names;
    for (const LogFormat& format : kLogFormats) {
      if (format.open != nullptr) names.insert(names.begin(), format.name);
    }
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
  return OpenLog(std::make_unique<FileSource>(path, options.on_wait), options, report);
}

std::unique_ptr<Log> OpenLog(std::unique_ptr<ByteSource> bytes, const LogOptions& options,
                             ReadReport& report) {
  const ByteSource& file = *bytes;
  LogOptions in_force = options;
  in_force.table.live = file.IsLive();
  const std::string_view compression = CompressionOf(*bytes);
  auto content = DecodeText(Decompress(std::move(bytes), report), options.text.encoding);
  return std::make_unique<ContainedLog>(OpenContent(std::move(content), in_force, report),
                                        compression, file);
}

}  // namespace radartrack
