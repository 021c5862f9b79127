#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>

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
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

// Runs tasks on a pool's threads, in order and never two at once. It must not outlive the pool.
class Strand {
 public:
  explicit Strand(ThreadPool& pool);
  ~Strand();

  void Post(std::function<void()> task);
  // Waits for `task`, and throws what it threw. Not for the pool's own threads.
  void Call(const std::function<void()>& task);
  // Runs `task` after each `period`, until it returns false.
  void Repeat(std::chrono::milliseconds period, std::function<bool()> task);

 private:
  struct Executor;
  std::unique_ptr<Executor> executor_;
};

}  // namespace radartrack::server
