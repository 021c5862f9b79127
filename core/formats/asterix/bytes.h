#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace radartrack {

using Bytes = std::span<const std::uint8_t>;

inline Bytes AsBytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view AsText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// What follows the first `count` bytes, which may be nothing.
inline Bytes After(Bytes bytes, std::size_t count) {
  return count < bytes.size() ? bytes.subspan(count) : Bytes();
}

// The unsigned number in the `count` bytes at `first`, most significant first.
inline std::uint32_t BigEndian(const std::uint8_t* first, int count) {
  std::uint32_t value = 0;
  for (int i = 0; i < count; ++i) value = value << 8 | first[i];
  return value;
}

// The two's complement number in the low `bits` of `value`.
inline std::int32_t SignExtend(std::uint32_t value, int bits) {
  return static_cast<std::int32_t>(value << (32 - bits)) >> (32 - bits);
}

}  // namespace radartrack
