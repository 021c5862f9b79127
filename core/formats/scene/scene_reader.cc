#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <span>
#include <utility>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/scene/scene_text.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/tracking/tables/settings_table.h"

namespace radartrack {
namespace {

[[noreturn]] void RefuseAt(const toml::source_region& place, std::string_view problem) {
  throw FormatError(fmt::format("line {}: {}", place.begin.line, problem));
}

std::string DescribeValue(const toml::node& node) {
  if (const auto* text = node.as_string()) return "the text " + Quoted(text->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* list = node.as_array()) return fmt::format("a list of {}", list->size());
  return node.is_table() ? "a table" : "a date or time";
}

// Takes one table's keys into the members that ForEachSetting shows it.
class TomlTableReader {
 public:
  TomlTableReader(const toml::table& table, std::string prefix)
      : table_(table), prefix_(std::move(prefix)) {}

  template <typename Member, typename... Names>
  void operator()(std::string_view key, Member& member, const Names&... names) {
    known_.push_back(key);
    if (const toml::node* node = table_.get(key)) Take(*node, member, names...);
  }

  // Validate checks the bounds, once the whole scene has been read.
  void operator()(std::string_view key, auto& member, Bounds /*bounds*/) { (*this)(key, member); }

  void operator()(std::string_view /*key*/, std::optional<GeodeticPoint>& place) {
    std::optional<double> latitude_deg, longitude_deg, height_m;
    (*this)("latitude_deg", latitude_deg);
    (*this)("longitude_deg", longitude_deg);
    (*this)("height_m", height_m);
    if (latitude_deg && longitude_deg) {
      place = {*latitude_deg, *longitude_deg, height_m.value_or(0)};
    } else if (latitude_deg || longitude_deg || height_m) {
      missing_ = latitude_deg ? "longitude_deg" : "latitude_deg";
    }
  }

  template <typename Member>
  void Table(std::string_view key, Member& member) {
    known_.push_back(key);
    const toml::node* node = table_.get(key);
    if (node == nullptr) return;
    if (!node->is_table()) Refuse(*node, fmt::format("a table, headed [{}]", key));
    TakeTable(*node->as_table(), fmt::format("{}.", key), member);
  }

  template <typename Member>
  void Tables(std::string_view key, std::vector<Member>& members) {
    known_.push_back(key);
    const toml::node* node = table_.get(key);
    if (node == nullptr) return;
    const std::string rule = fmt::format("a list of tables, each headed [[{}]]", key);
    if (!node->is_array()) Refuse(*node, rule);
    for (const toml::node& element : *node->as_array()) {
      if (!element.is_table()) Refuse(element, rule);
      const std::string prefix = fmt::format("{}[{}].", key, members.size());
      TakeTable(*element.as_table(), prefix, members.emplace_back());
    }
  }

  // A misspelt key is reported before the gap that it leaves.
  void Finish() const {
    for (const auto& [key, node] : table_) {
      if (std::ranges::find(known_, key.str()) != known_.end()) continue;
      RefuseAt(key.source(), fmt::format("{} is not a key; {}", Quoted(prefix_ + std::string(key)),
                                         SuggestKey(key.str(), known_)));
    }
    if (!missing_.empty()) {
      RefuseAt(table_.source(),
               fmt::format("{}{} is missing, but a place needs both a latitude and a longitude",
                           prefix_, missing_));
    }
  }

 private:
  template <typename Member>
  static void TakeTable(const toml::table& table, const std::string& prefix, Member& member) {
    TomlTableReader reader(table, prefix);
    ForEachSetting(member, reader);
    reader.Finish();
  }

  [[noreturn]] void Refuse(const toml::node& node, std::string_view rule) const {
    RefuseAt(node.source(), fmt::format("{}{} is {}, but must be {}", prefix_, known_.back(),
                                        DescribeValue(node), rule));
  }

  template <typename Value, typename... Names>
  void Take(const toml::node& node, std::optional<Value>& member, const Names&... names) const {
    Take(node, member.emplace(), names...);
  }

  template <typename Enum>
    requires std::is_enum_v<Enum>
  void Take(const toml::node& node, Enum& member, std::span<const std::string_view> names) const {
    const auto found = std::ranges::find(names, NormalName(node.value_or("")), NormalName);
    if (found == names.end()) {
      Refuse(node, "one of " + QuotedList(std::vector<std::string>(names.begin(), names.end())));
    }
    member = static_cast<Enum>(found - names.begin());
  }

  void Take(const toml::node& node, std::vector<Motion>& members,
            std::span<const std::string_view> names) const {
    if (!node.is_array()) Refuse(node, R"(a list, such as ["people", "road"])");
    for (const toml::node& element : *node.as_array()) Take(element, members.emplace_back(), names);
  }

  void Take(const toml::node& node, double& member) const {
    if (!node.is_number()) Refuse(node, "a number");
    member = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                               : node.as_floating_point()->get();
  }

  void Take(const toml::node& node, std::uint32_t& member) const {
    double count = 0;
    if (node.is_number()) Take(node, count);
    if (!(count >= 1 && count <= 1e9) || count != static_cast<std::uint32_t>(count)) {
      Refuse(node, "a whole number, from 1 up to its limit");
    }
    member = static_cast<std::uint32_t>(count);
  }

  void Take(const toml::node& node, bool& member) const {
    if (!node.is_boolean()) Refuse(node, "true or false");
    member = node.as_boolean()->get();
  }

  void Take(const toml::node& node, std::string& member) const {
    if (!node.is_string()) Refuse(node, "text in quotes");
    member = node.as_string()->get();
  }

  void Take(const toml::node& node, Vector3& member) const {
    const auto numbers = TakeNumbers(node, 3, "[east, north] or [east, north, up]");
    member = {numbers[0], numbers[1], numbers[2]};
  }

  void Take(const toml::node& node, Sector& member) const {
    const auto numbers = TakeNumbers(node, 2, "[from, to]");
    member = {numbers[0], numbers[1]};
  }

  void Take(const toml::node& node, std::vector<Vector2>& member) const {
    const std::string_view rule = known_.back().ends_with("_deg")
                                      ? "a list of corners, each [longitude, latitude]"
                                      : "a list of corners, each [east, north]";
    if (!node.is_array()) Refuse(node, rule);
    for (const toml::node& corner : *node.as_array()) {
      const auto numbers = TakeNumbers(corner, 2, rule);
      member.push_back({numbers[0], numbers[1]});
    }
  }

  std::array<double, 3> TakeNumbers(const toml::node& node, std::size_t most,
                                    std::string_view rule) const {
    const toml::array* list = node.as_array();
    if (list == nullptr || list->size() < 2 || list->size() > most) Refuse(node, rule);
    std::array<double, 3> numbers{};
    for (std::size_t i = 0; i < list->size(); ++i) Take((*list)[i], numbers.at(i));
    return numbers;
  }

  const toml::table& table_;
  std::string prefix_;
  std::vector<std::string_view> known_;  // The last is the key that is being read.
  std::string_view missing_;
};

SceneConfig TakeScene(const toml::table& document) {
  SceneConfig config;
  TomlTableReader reader(document, "");
  reader.Table("tracker", config.tracker);
  reader.Table("origin", config.origin);
  reader.Tables("sensor", config.sensors);
  reader.Tables("no_start_zone", config.no_start_zones);
  reader.Tables("start_zone", config.start_zones);
  reader.Tables("zone", config.zones);
  reader.Tables("line", config.lines);
  ApproachLimits approach;
  reader.Table("approach", approach);
  reader.Finish();
  if (const toml::node* table = document.get("approach")) {
    if (!table->at_path("distance_m") || !table->at_path("time_s")) {
      RefuseAt(table->source(), "[approach] needs both distance_m and time_s");
    }
    config.approach = approach;
  }

  if (const auto error = Validate(config)) {
    // A key that was left at its default is blamed on its table.
    const toml::node* node = document.at_path(error->key).node();
    if (node == nullptr) node = document.at_path(error->key.substr(0, error->key.find('.'))).node();
    RefuseAt((node != nullptr ? *node : document).source(), error->key + " " + error->problem);
  }
  return config;
}

template <typename Open>
SceneConfig ReadScene(std::string_view name, const Open& open) {
  try {
    return TakeScene(toml::parse(ReadSceneText(open())));
  } catch (const toml::parse_error& error) {
    throw FormatError(fmt::format("{}: line {}: this is not TOML. {}", name,
                                  error.source().begin.line, error.description()));
  } catch (const FormatError& error) {
    throw FormatError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace

SceneConfig ReadSceneToml(const std::string& path) {
  return ReadScene(path, [&] { return std::make_unique<FileSource>(path); });
}

SceneConfig ParseSceneToml(std::string_view text, std::string_view name) {
  return ReadScene(name, [&] { return MemorySource(text); });
}

}  // namespace radartrack
