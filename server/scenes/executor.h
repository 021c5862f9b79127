#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace radartrack::server {

// Boost.Asio's thread pool, without its headers. Tasks must not throw.
class ThreadPool {
 public:
  explicit ThreadPool(std::size_t threads);
  // Waits for every task, including those that a strand has put off.
  ~ThreadPool();

  void Post(std::function<void()> task);

 private:
  friend class Strand;
  struct Threads;

  // One more thread, which is free again once the pointer has gone.
  std::shared_ptr<Threads> Lend();

  std::unique_ptr<Threads> shared_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<Threads>> lent_;
};

// Runs tasks in order, on a thread that a pool lends to it alone. It must not outlive the pool.
//
// It keeps to one thread because malloc has an arena for each. A scene that moved between threads
// would leave a history's worth of free memory in every one.
class Strand {
 public:
  explicit Strand(ThreadPool& pool);
  Strand(const Strand&) = delete;
  Strand& operator=(const Strand&) = delete;

  void Post(std::function<void()> task);
  // Waits for `task`, and throws what it threw. Not for the strand's own thread.
  void Call(const std::function<void()>& task);
  // Runs `task` after each `period`, until it returns false.
  void Repeat(std::chrono::milliseconds period, std::function<bool()> task);

 private:
  ThreadPool& pool_;
  std::shared_ptr<ThreadPool::Threads> thread_;
};

}  // namespace radartrack::server
