#include "radartrack/core/formats/text/json_text.h"

#include <fmt/core.h>

#include "radartrack/core/formats/text/encoding.h"

namespace radartrack {

void AppendJsonString(std::string_view text, std::string& out) {
  const bool utf8 = IsUtf8(text);
  out += '"';
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || (byte >= 0x80 && !utf8)) {
      out += fmt::format("\\u{:04x}", byte);
    } else {
      if (letter == '"' || letter == '\\') out += '\\';
      out += letter;
    }
  }
  out += '"';
}

}  // namespace radartrack
