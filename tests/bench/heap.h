#pragma once

#include <cstddef>
#include <cstdint>

namespace radartrack::bench {

// How often this thread has called operator new.
std::uint64_t Allocations();

// What the whole process holds from malloc, with malloc's own overhead.
std::size_t HeapBytes();

}  // namespace radartrack::bench
