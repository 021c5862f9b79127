#pragma once

#include <atomic>
#include <chrono>

namespace radartrack::server {

// Finds out that the whole process stood still, as under SIGSTOP or on a paused machine. Input may
// then be waiting in its sockets, so a sensor's silence proves nothing. Thread-safe.
class StallWatch {
 public:
  using Time = std::chrono::steady_clock::time_point;

  static constexpr std::chrono::milliseconds kBeatPeriod{250};

  // One thread calls this after each period.
  void Beat(Time now) {
    if (Overdue(now)) stall_end_ = now;
    beat_ = now;
  }

  bool StalledSince(Time since, Time now) const {
    return Overdue(now) || stall_end_.load() > since;
  }

 private:
  bool Overdue(Time now) const { return now - beat_.load() > std::chrono::seconds(1); }

  std::atomic<Time> beat_ = std::chrono::steady_clock::now();
  std::atomic<Time> stall_end_ = Time::min();
};

}  // namespace radartrack::server
