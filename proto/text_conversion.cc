#include <algorithm>
#include <boost/locale/encoding_utf.hpp>

#include "radartrack/proto/conversion.h"

namespace radartrack {

std::string ToProtoText(std::string_view text) {
  const auto is_ascii = [](unsigned char byte) { return byte < 0x80; };
  if (std::ranges::all_of(text, is_ascii)) return std::string(text);
  return boost::locale::conv::utf_to_utf<char>(text.data(), text.data() + text.size());
}

}  // namespace radartrack
