#include "radartrack/clients/cli/background/background_job.h"

#include <sched.h>

#include <system_error>
#include <utility>

namespace radartrack::cli {

BackgroundJob::BackgroundJob(std::function<void()> work) : work_(std::move(work)) {
  try {
    helper_ = std::jthread([this](const std::stop_token& stop) { Help(stop); });
  } catch (const std::system_error&) {
    // The process may have no more threads, so the caller does all the work.
  }
}

void BackgroundJob::Start() {
  {
    const std::scoped_lock lock(mutex_);
    pending_ = true;
  }
  started_.notify_one();
}

void BackgroundJob::Finish() {
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  if (std::exchange(pending_, false)) work_();
}

void BackgroundJob::Help(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  try {
    while (started_.wait(lock, stop, [this] { return pending_; })) {
      pending_ = false;
      work_();
    }
  } catch (...) {
    failure_ = std::current_exception();
  }
}

bool HasSecondCore() {
  cpu_set_t cores{};
  return sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) > 1;
}

}  // namespace radartrack::cli
