// Plots from logs, read as the command reads them.

#include <fmt/format.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/unique_ptr.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "radartrack/clients/python/engine/native/bindings.h"
#include "radartrack/clients/python/engine/native/inputs.h"
#include "radartrack/clients/python/engine/native/interruption.h"
#include "radartrack/clients/python/engine/native/plot_columns.h"
#include "radartrack/core/formats/columns/column_names.h"
#include "radartrack/core/formats/log.h"
#include "radartrack/core/formats/merge.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/numbers.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/core/formats/time_window.h"
#include "radartrack/server/storage/recording/recording_reader.h"

namespace radartrack::engine {
namespace {

constexpr std::size_t kMaxReadingWarnings = 10;

// The keywords of read_log that were given, as text.
class Choices {
 public:
  using Given = std::map<std::string, std::string, std::less<>>;

  explicit Choices(const Given& given) : given_(given) {}

  std::optional<std::string> Text(std::string_view key) const {
    const auto found = given_.find(key);
    return found != given_.end() ? std::optional(found->second) : std::nullopt;
  }

  template <typename Enum>
  void Choose(std::string_view key, std::span<const std::string_view> names, Enum& choice) const {
    std::optional<Enum> given;
    Choose(key, names, given);
    choice = given.value_or(choice);
  }

  template <typename Enum>
  void Choose(std::string_view key, std::span<const std::string_view> names,
              std::optional<Enum>& choice) const {
    const std::optional<std::string> name = Text(key);
    if (!name) return;
    const auto found = std::ranges::find(names, *name);
    if (found == names.end()) {
      throw FormatError(
          fmt::format("{} is \"{}\", but must be one of {}", key, *name, fmt::join(names, ", ")));
    }
    choice = static_cast<Enum>(found - names.begin());
  }

 private:
  const Given& given_;
};

LogOptions OptionsOf(const Choices& choices, const std::vector<std::string>& columns,
                     const std::vector<std::uint8_t>& skipped_categories) {
  LogOptions options;
  std::optional<std::size_t> format;
  choices.Choose("input_format", LogFormatNames(), format);
  if (format) options.format = LogFormatNames()[*format];
  choices.Choose("framing", kFramingNames, options.asterix.framing);
  choices.Choose("decimal_mark", kDecimalMarkNames, options.text.decimal_mark);
  choices.Choose("cat021_edition", asterix::kCat021EditionNames,
                 options.asterix.decoding.cat021_edition);
  choices.Choose("azimuth", kAzimuthSenseNames, options.table.azimuth);
  choices.Choose("axes", kAxesNames, options.table.axes);
  options.table.keep_zeros = choices.Text("keep_zeros") == "True";
  options.table.sort = choices.Text("sort") == "True";
  options.bridge.dbc = choices.Text("dbc").value_or("");
  options.bridge.valid_signal = choices.Text("valid_signal").value_or("");
  while (const auto topic = choices.Text(fmt::format("topic {}", options.bridge.topics.size()))) {
    options.bridge.topics.push_back(*topic);
  }
  if (const auto period = choices.Text("scan_period_s")) {
    const double period_s = ParseNumber(*period).value_or(0);
    if (!(period_s >= 0.001 && period_s <= 3600)) {
      throw FormatError(
          fmt::format("scan_period_s is {}, but must be from 0.001 to 3600", *period));
    }
    options.table.scan_period_s = period_s;
  }
  options.text.encoding = choices.Text("encoding").value_or("");
  for (const std::string& column : columns)
    options.table.columns.push_back(ParseColumnChoice(column));
  for (const int category : skipped_categories)
    options.asterix.decoding.skipped_categories.set(category);
  options.asterix.decoding.names = std::make_shared<asterix::SensorNames>();
  if (const auto date = choices.Text("date")) {
    options.date = ParseDate(*date);
    if (!options.date) throw FormatError(fmt::format("\"{}\" is not YYYY-MM-DD", *date));
  }
  return options;
}

std::unique_ptr<InputReader> OpenRecording(const std::string& path, const std::string& scene,
                                           const TimeWindow& window, bool alone,
                                           StoredInputs& stored) {
  auto reader = std::make_unique<recording::RecordingReader>(path, scene, stored.reading);
  if (!alone) return reader;
  stored.recorded_config = reader->config();
  if (!window.from) stored.checkpoint = reader->StartTracker({}).Checkpoint();
  stored.open_ended = !window.bounded();
  reader->OnReconfigure([&stored](const SceneConfig& config) {
    stored.changes.push_back({stored.inputs.size(), config});
  });
  reader->OnAdjust([&stored](const SceneConfig& config) {
    stored.changes.push_back({stored.inputs.size(), config, true});
  });
  return reader;
}

std::unique_ptr<StoredInputs> StartReading(bool strict) {
  auto stored = std::make_unique<StoredInputs>();
  const auto warn = [&warnings = stored->warnings](std::string_view message) {
    if (warnings.size() < kMaxReadingWarnings) warnings.emplace_back(message);
  };
  stored->reading = ReadReport(warn, strict);
  return stored;
}

void ReadToEnd(InputReader& reader, StoredInputs& stored) {
  Interruption interruption;
  for (Input next; reader.Next(next); interruption.Check()) stored.inputs.push_back(next);
}

std::unique_ptr<StoredInputs> ReadCsvText(const std::string& text, bool strict) {
  const nb::gil_scoped_release unlocked;
  auto stored = StartReading(strict);
  const LogOptions options{.format = "csv", .text = {.decimal_mark = DecimalMark::kPoint}};
  ReadToEnd(*OpenLog(MemorySource(text), options, stored->reading), *stored);
  return stored;
}

// The field that the command would read from a column of this name, or empty.
std::string FieldOfColumn(const std::string& name) {
  const auto meaning = RecogniseColumn(name);
  return meaning ? std::string(InfoOf(meaning->field).name) : "";
}

std::unique_ptr<StoredInputs> ReadLogs(const std::vector<std::string>& paths,
                                       const std::vector<std::string>& columns,
                                       const std::vector<std::uint8_t>& skipped_categories,
                                       bool strict, const Choices::Given& given) {
  const nb::gil_scoped_release unlocked;
  auto stored = StartReading(strict);
  stored->name.clear();
  const Choices choices(given);
  const LogOptions options = OptionsOf(choices, columns, skipped_categories);
  stored->scan_period_s = options.table.scan_period_s;
  TimeWindow window;
  if (const auto start = choices.Text("start")) window.from = ParseTimeBound(*start);
  if (const auto end = choices.Text("end")) window.to = ParseTimeBound(*end);

  try {
    std::vector<std::unique_ptr<InputReader>> readers;
    for (const std::string& path : paths) {
      stored->name += (readers.empty() ? "" : ", ") +
                      ValidUtf8(std::filesystem::path(path).filename().string());
      readers.push_back(recording::IsRecording(path)
                            ? OpenRecording(path, choices.Text("recorded_scene").value_or(""),
                                            window, paths.size() == 1, *stored)
                            : OpenLog(path, options, stored->reading));
    }
    const auto reader =
        SelectTimes(MergeByTime(std::move(readers), stored->reading), window, stored->reading);
    ReadToEnd(*reader, *stored);
  } catch (const FormatError& error) {
    throw FormatError(fmt::format("{}: {}", stored->name, error.what()));
  }
  return stored;
}

nb::dict LossesOf(const StoredInputs& stored) {
  nb::dict losses;
  for (const auto& [what, count] : stored.reading.lost()) losses[what.c_str()] = count;
  return losses;
}

}  // namespace

void BindStoredInputs(nb::module_& module) {
  nb::class_<StoredInputs, Inputs>(module, "StoredInputs")
      .def("columns", ColumnsOf)
      .def("losses", LossesOf)
      .def("warnings", [](const StoredInputs& stored) { return ToTexts(stored.warnings); });
  module.def("read_logs", ReadLogs);
  module.def("read_csv_text", ReadCsvText);
  module.def("field_of_column", FieldOfColumn);
}

}  // namespace radartrack::engine
