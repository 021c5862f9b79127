#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <span>
#include <thread>

namespace radartrack::cli {

// A piece of work that is done again and again, on a second core when one is free. The work may
// touch its data only between Start and Finish, and the caller only outside them.
//
// It should take some milliseconds, since waking another core of a virtual machine is slow.
class BackgroundJob {
 public:
  explicit BackgroundJob(std::function<void()> work);

  void Start();
  // Returns once the work is done, and throws what it threw. If the helping thread has not got to
  // it, the caller does it, and so never waits for that thread's turn on a busy machine.
  void Finish();

 private:
  void Help(const std::stop_token& stop);

  std::function<void()> work_;
  std::mutex mutex_;  // Held while the work is being done.
  std::condition_variable_any started_;
  bool pending_ = false;
  std::exception_ptr failure_;
  std::jthread helper_;  // Last, so that it ends before the rest is destroyed.
};

enum class Access : std::uint8_t { kRead, kWrite };

// Starts to fetch the item that a loop over a batch will come to a few kilobytes after `index`. It
// is in the other core's cache, which may be farther away than memory.
template <Access kAccess, typename Item>
[[gnu::always_inline]] inline void FetchBeyond(std::span<const Item> batch, std::size_t index) {
  constexpr std::size_t kAhead = 3000 / sizeof(Item);
  constexpr std::size_t kLineBytes = 64;
  if (index + kAhead >= batch.size()) return;
  const auto* bytes = reinterpret_cast<const char*>(&batch[index + kAhead]);
  for (std::size_t at = 0; at < sizeof(Item); at += kLineBytes)
    __builtin_prefetch(bytes + at, kAccess == Access::kWrite ? 1 : 0);
}

// Whether this process may run on more than one.
bool HasSecondCore();

}  // namespace radartrack::cli
