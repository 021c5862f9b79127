#pragma once

#include <cstring>
#include <string>
#include <string_view>

namespace radartrack {

// Names are a few bytes long, which takes less time to compare than to call memcmp.
inline bool SameText(std::string_view a, std::string_view b) {
  const std::size_t size = a.size();
  if (size != b.size()) return false;
  if (size > 8) return a == b;
  if (size >= 4) {
    return std::memcmp(a.data(), b.data(), 4) == 0 &&
           std::memcmp(&a[size - 4], &b[size - 4], 4) == 0;
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (a[i] != b[i]) return false;
  }
  return true;
}

// Comparing short strings is cheaper than copying them, and they seldom change.
inline void SetText(std::string& text, const std::string& value) {
  if (!SameText(text, value)) text = value;
}

}  // namespace radartrack
