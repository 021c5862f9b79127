#pragma once

#include <cstddef>
#include <type_traits>

namespace radartrack {

// How many items ahead a loop starts to fetch what it will need.
inline constexpr std::size_t kFetchAhead = 6;

// Starts to bring an object from memory into the processor's cache.
template <typename Object>
[[gnu::always_inline]] inline void Prefetch(const Object& object) {
  constexpr std::size_t kLineBytes = 64;
  const auto* bytes = reinterpret_cast<const char*>(&object);
#pragma GCC unroll 16
  for (std::size_t at = 0; at < sizeof(Object); at += kLineBytes) __builtin_prefetch(bytes + at);
  if constexpr (!std::is_scalar_v<Object>) __builtin_prefetch(bytes + sizeof(Object) - 1);
}

}  // namespace radartrack
