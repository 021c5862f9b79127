#include "radartrack/core/formats/text/json_object.h"

#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/json_text.h"

namespace radartrack {

void JsonObject::Number(std::string_view key, std::optional<double> value, int decimals) {
  if (!value) return;
  Key(key);
  if (!std::isfinite(*value)) {
    out_.Put("null");
  } else if (decimals == kEveryDigit) {
    out_.PutExact(*value);
  } else {
    out_.PutFixed(*value, decimals);
  }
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

void JsonObject::Codes(std::optional<std::uint16_t> mode_a, std::optional<std::uint32_t> mode_s) {
  if (mode_a) {
    Key("mode_a").Put('"');
    out_.PutModeA(*mode_a);
    out_.Put('"');
  }
  if (mode_s) {
    Key("mode_s").Put('"');
    out_.PutModeS(*mode_s);
    out_.Put('"');
  }
}

TextBuffer& JsonObject::Key(std::string_view key) {
  if (!std::exchange(empty_, false)) out_.Put(',');
  out_.Put('"');
  out_.Put(key);
  out_.Put("\":");
  return out_;
}

}  // namespace radartrack
