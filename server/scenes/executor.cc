#include "radartrack/server/scenes/executor.h"

// Boost 1.74's Asio needs this first.
#include <utility>

#include <boost/asio/bind_executor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <future>

namespace radartrack::server {
namespace {

namespace asio = boost::asio;

void RepeatOnTimer(const std::shared_ptr<asio::steady_timer>& timer, asio::thread_pool& thread,
                   std::chrono::milliseconds period, std::function<bool()> task) {
  timer->expires_after(period);
  timer->async_wait(asio::bind_executor(
      thread, [timer, &thread, period, task = std::move(task)](boost::system::error_code) mutable {
        if (task()) RepeatOnTimer(timer, thread, period, std::move(task));
      }));
}

}  // namespace

struct ThreadPool::Threads : asio::thread_pool {
  using thread_pool::thread_pool;
};

ThreadPool::ThreadPool(std::size_t threads) : shared_(std::make_unique<Threads>(threads)) {}

// The shared threads stop last, as they keep the strands' timers.
ThreadPool::~ThreadPool() {
  for (const auto& thread : lent_) thread->join();
  shared_->join();
}

void ThreadPool::Post(std::function<void()> task) {
  asio::post(shared_->get_executor(), std::move(task));
}

std::shared_ptr<ThreadPool::Threads> ThreadPool::Lend() {
  const std::scoped_lock lock(mutex_);
  for (const auto& thread : lent_) {
    if (thread.use_count() == 1) return thread;
  }
  return lent_.emplace_back(std::make_shared<Threads>(1));
}

Strand::Strand(ThreadPool& pool) : pool_(pool), thread_(pool.Lend()) {}

void Strand::Post(std::function<void()> task) {
  asio::post(thread_->get_executor(), std::move(task));
}

void Strand::Call(const std::function<void()>& task) {
  std::exception_ptr failure;
  const auto done = std::make_shared<std::promise<void>>();
  Post([&task, &failure, done] {
    try {
      task();
    } catch (...) {
      failure = std::current_exception();
    }
    done->set_value();
  });
  done->get_future().wait();
  if (failure) std::rethrow_exception(failure);
}

void Strand::Repeat(std::chrono::milliseconds period, std::function<bool()> task) {
  RepeatOnTimer(std::make_shared<asio::steady_timer>(pool_.shared_->get_executor()), *thread_,
                period, std::move(task));
}

}  // namespace radartrack::server
