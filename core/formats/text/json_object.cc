#include "radartrack/core/formats/text/json_object.h"

#include <fmt/core.h>
#include <cmath>
#include <utility>

namespace radartrack {

void AppendJsonString(std::string_view text, std::string& out) {
  out += '"';
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') out += '\\';
    const auto byte = static_cast<unsigned char>(letter);
    byte < ' ' ? out += fmt::format("\\u{:04x}", byte) : out += letter;
  }
  out += '"';
}

void JsonObject::Number(std::string_view key, std::optional<double> value, int decimals) {
  if (!value) return;
  Key(key);
  std::isfinite(*value) ? out_.PutNumber(*value, decimals) : out_.Put("null");
}

void JsonObject::Count(std::string_view key, std::optional<std::uint64_t> count) {
  if (count) Key(key).PutCount(*count);
}

void JsonObject::Text(std::string_view key, std::string_view text) {
  if (text.empty()) return;
  std::string quoted;
  AppendJsonString(text, quoted);
  Key(key).Put(quoted);
}

void JsonObject::Boolean(std::string_view key, bool value) {
  Key(key).Put(value ? "true" : "false");
}

TextBuffer& JsonObject::Key(std::string_view key) {
  if (!std::exchange(empty_, false)) out_.Put(',');
  out_.Put('"');
  out_.Put(key);
  out_.Put("\":");
  return out_;
}

}  // namespace radartrack
