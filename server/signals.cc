#include "radartrack/server/signals.h"

#include <fmt/core.h>
#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

// Docker and Kubernetes give at least ten seconds.
constexpr unsigned kLongestStopS = 9;

sigset_t HandledSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGALRM, SIGHUP, SIGINT, SIGTERM}) sigaddset(&signals, signal);
  return signals;
}

}  // namespace

Signals::Signals() {
  // A closed pipe and a file size limit are then errors that can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const sigset_t signals = HandledSignals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  thread_ = std::thread([this] { Listen(); });
}

Signals::~Signals() {
  leaving_ = true;
  pthread_kill(thread_.native_handle(), SIGHUP);
  thread_.join();
}

Signals::Request Signals::Wait(std::chrono::milliseconds limit) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, limit, [this] { return request_ != Request::kNone; });
  return request_ == Request::kStop ? request_ : std::exchange(request_, Request::kNone);
}

void Signals::Listen() {
  const sigset_t signals = HandledSignals();
  for (int signal = 0; sigwait(&signals, &signal) == 0 && !leaving_;) {
    const std::scoped_lock lock(mutex_);
    if (signal == SIGALRM) {
      LogError(fmt::format("stopping has taken {} s, so the server ends now, as in a crash",
                           kLongestStopS));
      std::_Exit(EXIT_FAILURE);
    }
    if (request_ != Request::kStop) {
      if (signal != SIGHUP) alarm(kLongestStopS);
      request_ = signal == SIGHUP ? Request::kReload : Request::kStop;
      changed_.notify_one();
    } else if (signal != SIGHUP) {
      // What was acknowledged is on disk, so this is no worse than a crash.
      std::_Exit(128 + signal);
    }
  }
}

}  // namespace radartrack::server
