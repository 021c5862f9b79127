#include "radartrack/tests/bench/heap.h"

#include <malloc.h>

#include <cstdlib>
#include <new>

namespace radartrack::bench {
namespace {

thread_local std::uint64_t thread_allocations = 0;

void* Counted(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  ++thread_allocations;
  return memory;
}

}  // namespace

std::uint64_t Allocations() { return thread_allocations; }

std::size_t HeapBytes() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

}  // namespace radartrack::bench

// The standard library's operator delete calls free, so it serves for both. They stay out of line
// so that the compiler does not see a malloc paired with a delete.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  return radartrack::bench::Counted(std::malloc(bytes));
}

[[gnu::noinline]] void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return radartrack::bench::Counted(memalign(static_cast<std::size_t>(alignment), bytes));
}
