#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/formats/text/text_buffer.h"

namespace radartrack {

// Appends `text`, which is UTF-8, as a JSON string.
void AppendJsonString(std::string_view text, std::string& out);

// Writes the members of one JSON object straight into a buffer. Keys need no escaping. A value
// that is absent or empty is left out with its key, and one that is not finite is null.
class JsonObject {
 public:
  // Writes the opening brace. `out` must outlive the object.
  explicit JsonObject(TextBuffer& out) : out_(out) { out_.Put('{'); }

  void Number(std::string_view key, std::optional<double> value, int decimals = kEveryDigit);
  void Count(std::string_view key, std::optional<std::uint64_t> count);
  void Text(std::string_view key, std::string_view text);
  void Boolean(std::string_view key, bool value);
  // Writes the key alone, and returns the buffer for its value.
  TextBuffer& Key(std::string_view key);

  void Close() { out_.Put('}'); }

 private:
  TextBuffer& out_;
  bool empty_ = true;
};

}  // namespace radartrack
