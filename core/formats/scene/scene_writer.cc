#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <vector>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/tracking/tables/settings_table.h"

namespace radartrack {
namespace {

// Spells each key that ForEachSetting shows it and that is set. toml++ would sort them by name.
class TomlLines {
 public:
  template <typename Member, typename... Names>
  void operator()(std::string_view key, const Member& member, const Names&... names) {
    lines_.push_back(fmt::format("{} = {}\n", key, Spell(member, names...)));
  }

  template <typename Value, typename... Names>
  void operator()(std::string_view key, const std::optional<Value>& member, const Names&... names) {
    if (member) (*this)(key, *member, names...);
  }

  void operator()(std::string_view /*key*/, const std::optional<GeodeticPoint>& place) {
    if (!place) return;
    (*this)("latitude_deg", place->latitude_deg);
    (*this)("longitude_deg", place->longitude_deg);
    if (place->height_m != 0) (*this)("height_m", place->height_m);
  }

  template <typename Table>
  static std::vector<std::string> Of(const Table& table) {
    TomlLines visitor;
    ForEachSetting(table, visitor);
    return std::move(visitor.lines_);
  }

 private:
  static std::string Spell(const auto& value, Bounds /*bounds*/) { return Spell(value); }
  template <typename Enum>
  static std::string Spell(Enum value, std::span<const std::string_view> names) {
    return fmt::format("\"{}\"", names[static_cast<std::size_t>(value)]);
  }
  static std::string Spell(const std::vector<Motion>& values,
                           std::span<const std::string_view> names) {
    std::string list;
    for (const Motion value : values) list += (list.empty() ? "" : ", ") + Spell(value, names);
    return "[" + list + "]";
  }
  static std::string Spell(bool value) { return value ? "true" : "false"; }
  static std::string Spell(std::uint32_t value) { return std::to_string(value); }
  static std::string Spell(double value) {
    const std::string digits = fmt::format("{}", value);
    return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
  }
  static std::string Spell(const Vector3& point) {
    return fmt::format("[{}, {}, {}]", Spell(point.x), Spell(point.y), Spell(point.z));
  }
  static std::string Spell(const Sector& sector) {
    return fmt::format("[{}, {}]", Spell(sector.from_deg), Spell(sector.to_deg));
  }
  static std::string Spell(const std::vector<Vector2>& corners) {
    std::string list = "[\n";
    for (const Vector2& corner : corners) {
      list += fmt::format("  [{}, {}],\n", Spell(corner.x), Spell(corner.y));
    }
    return list + "]";
  }
  static std::string Spell(const std::string& text) {
    std::string quoted = "\"";
    for (const char letter : text) {
      const auto byte = static_cast<unsigned char>(letter);
      const bool special = byte < ' ' || byte == 0x7f || letter == '"' || letter == '\\';
      quoted += special ? fmt::format("\\u{:04X}", byte) : std::string(1, letter);
    }
    return quoted + '"';
  }

  std::vector<std::string> lines_;
};

// A key is left out if it has the same value in `unstated`.
template <typename Table>
void AppendTomlTable(std::string_view heading, const Table& table, std::string& text,
                     const Table& unstated = {}) {
  const std::vector<std::string> defaults = TomlLines::Of(unstated);
  std::string body;
  for (const std::string& line : TomlLines::Of(table)) {
    if (std::ranges::find(defaults, line) == defaults.end()) body += line;
  }
  if (body.empty() && !heading.starts_with("[[")) return;
  text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", heading, body);
}

}  // namespace

std::string FormatSceneToml(const SceneConfig& config) {
  std::string text;
  AppendTomlTable("[tracker]", config.tracker, text);
  AppendTomlTable("[origin]", config.origin, text);
  for (const SensorConfig& sensor : config.sensors) AppendTomlTable("[[sensor]]", sensor, text);
  for (const NoStartZone& zone : config.no_start_zones) {
    AppendTomlTable("[[no_start_zone]]", zone, text);
  }
  for (const Zone& zone : config.start_zones) AppendTomlTable("[[start_zone]]", zone, text);
  for (const EventZone& zone : config.zones) AppendTomlTable("[[zone]]", zone, text);
  for (const EventLine& line : config.lines) AppendTomlTable("[[line]]", line, text);
  if (config.approach) AppendTomlTable("[approach]", *config.approach, text, {-1, -1});
  return text;
}

}  // namespace radartrack
