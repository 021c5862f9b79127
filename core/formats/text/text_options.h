#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace radartrack {

enum class DecimalMark : std::uint8_t { kPoint, kComma };

// The names used in flags, in the order of the enumerators.
inline constexpr auto kDecimalMarkNames = std::to_array<std::string_view>({"point", "comma"});

// Settles what a text file may leave ambiguous. What is unset is taken from the content.
struct TextOptions {
  std::string encoding;  // As iconv names it, such as "windows-1250".
  std::optional<DecimalMark> decimal_mark;
};

}  // namespace radartrack
