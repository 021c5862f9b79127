#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/asterix/datagram.h"

namespace radartrack::asterix {

inline bool IsDecimal(char letter) { return letter >= '0' && letter <= '9'; }

// The value of a hexadecimal digit, or -1.
inline int HexValue(char digit) {
  if (IsDecimal(digit)) return digit - '0';
  const int letter = (digit | 0x20) - 'a';
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

// Replaces `bytes` with what the line's longest run of hexadecimal words spells. Words may be
// single bytes or longer, and may begin with 0x. Returns the text before the run or, if that has no
// digit, the text after it.
std::string_view ReadHexWords(std::string_view line, std::vector<std::uint8_t>& bytes);

// The time in that text: a date that has one reading and a time of day, a time of day alone, Unix
// time, or seconds.
std::optional<Arrival> ReadArrival(std::string_view text);

}  // namespace radartrack::asterix
