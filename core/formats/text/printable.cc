#include "radartrack/core/formats/text/printable.h"

#include <fmt/core.h>

#include <boost/locale/utf.hpp>
#include <cstdint>

namespace radartrack {
namespace {

// Unicode's C1 controls, its Bidi_Control characters, and its line and paragraph separators.
bool IsWideControl(std::uint32_t code) {
  return code < 0xa0 || code == 0x61c || code == 0x200e || code == 0x200f ||
         (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string EscapeControls(std::string_view text, bool keep_line_feeds) {
  namespace utf = boost::locale::utf;
  std::string printable;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    const bool is_control = (code < ' ' && !(code == '\n' && keep_line_feeds)) || code == 0x7f;
    if (is_control || !utf::is_valid_codepoint(code)) {
      printable += fmt::format("\\x{:02x}", static_cast<unsigned char>(*start));
      next = start + 1;
    } else if (code >= 0x80 && IsWideControl(code)) {
      printable += fmt::format("\\u{:04x}", code);
    } else {
      printable.append(start, next);
    }
  }
  return printable;
}

}  // namespace radartrack
