#pragma once

#include <boost/locale/encoding_utf.hpp>
#include <string>
#include <string_view>

// All text inside the programs is UTF-8. It is made so where it enters: a file's lines by
// LineReader, a message's by protobuf, and any other text by ValidUtf8.
namespace radartrack {

// `text` without the bytes that are not UTF-8.
inline std::string ValidUtf8(std::string_view text) {
  return boost::locale::conv::utf_to_utf<char>(text.data(), text.data() + text.size());
}

inline bool IsUtf8(std::string_view text) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  for (auto next = text.begin(); next != text.end();) {
    if (!boost::locale::utf::is_valid_codepoint(Utf8::decode(next, text.end()))) return false;
  }
  return true;
}

}  // namespace radartrack
