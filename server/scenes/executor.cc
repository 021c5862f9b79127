#include "radartrack/server/scenes/executor.h"

// Boost 1.74's Asio needs this first.
#include <utility>

#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/strand.hpp>
#include <boost/asio/thread_pool.hpp>
#include <future>

namespace radartrack::server {
namespace {

namespace asio = boost::asio;

void RepeatOnTimer(const std::shared_ptr<asio::steady_timer>& timer,
                   std::chrono::milliseconds period, std::function<bool()> task) {
  timer->expires_after(period);
  timer->async_wait([timer, period, task = std::move(task)](boost::system::error_code) mutable {
    if (task()) RepeatOnTimer(timer, period, std::move(task));
  });
}

}  // namespace

struct ThreadPool::Pool : asio::thread_pool {
  using thread_pool::thread_pool;
};

struct Strand::Executor {
  asio::strand<asio::thread_pool::executor_type> strand;
};

ThreadPool::ThreadPool(std::size_t threads) : pool_(std::make_unique<Pool>(threads)) {}

ThreadPool::~ThreadPool() { pool_->join(); }

void ThreadPool::Post(std::function<void()> task) {
  asio::post(pool_->get_executor(), std::move(task));
}

Strand::Strand(ThreadPool& pool)
    : executor_(std::make_unique<Executor>(asio::make_strand(pool.pool_->get_executor()))) {}

Strand::~Strand() = default;

void Strand::Post(std::function<void()> task) { asio::post(executor_->strand, std::move(task)); }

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
  RepeatOnTimer(std::make_shared<asio::steady_timer>(executor_->strand), period, std::move(task));
}

}  // namespace radartrack::server
