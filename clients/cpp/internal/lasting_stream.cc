#include "radartrack/clients/cpp/internal/lasting_stream.h"

#include <algorithm>
#include <random>
#include <utility>

namespace radartrack::client {
namespace {

// A call that lasted this long had its server, even if it had nothing to say. gRPC gives up
// connecting sooner.
constexpr std::chrono::seconds kEstablished{30};
// How soon a pause notices that the stream was cancelled.
constexpr std::chrono::milliseconds kPauseSlice{50};

// A server that is shutting down may also cancel a call, or just finish it.
bool IsOutage(const grpc::Status& status) {
  return status.ok() || status.error_code() == grpc::StatusCode::UNAVAILABLE ||
         status.error_code() == grpc::StatusCode::CANCELLED;
}

}  // namespace

LastingStream::LastingStream(std::shared_ptr<const Connection> connection)
    : connection_(std::move(connection)) {}

LastingStream::~LastingStream() {
  Cancel();
  if (thread_.joinable()) thread_.join();
}

void LastingStream::Start(Attempt attempt) {
  thread_ = std::thread([this, attempt = std::move(attempt)] {
    try {
      Run(attempt);
    } catch (...) {
      End(std::current_exception());
    }
  });
}

void LastingStream::Cancel() {
  End(std::make_exception_ptr(Error(Error::Code::kCancelled, "the stream was cancelled")));
}

void LastingStream::Update(const std::function<void()>& change) {
  const Lock lock(mutex_);
  change();
  changed_.notify_all();
}

LastingStream::Lock LastingStream::Wait(const std::function<bool()>& ready,
                                        std::optional<std::chrono::milliseconds> limit) const {
  Lock lock(mutex_);
  const auto settled = [&] { return ended_ || ready(); };
  if (limit) {
    changed_.wait_for(lock, *limit, settled);
  } else {
    changed_.wait(lock, settled);
  }
  return lock;
}

void LastingStream::ThrowIfEnded() const {
  if (failure_) std::rethrow_exception(failure_);
}

LastingStream::Lock LastingStream::LockRunning() const {
  Lock lock(mutex_);
  ThrowIfEnded();
  return lock;
}

void LastingStream::Run(const Attempt& attempt) {
  using Clock = std::chrono::steady_clock;
  const ClientOptions& options = connection_->options();
  std::minstd_rand random(std::random_device{}());
  std::optional<Clock::time_point> outage_start;
  auto pause = kFirstPause;
  while (!ended_) {
    const auto call_start = Clock::now();
    bool answered = false;
    const grpc::Status status = Call(attempt, answered);
    if (ended_) return;
    if (!IsOutage(status)) throw connection_->ToError(status);

    const grpc::Status outage(grpc::StatusCode::UNAVAILABLE, status.error_message());
    if (!outage_start || answered || Clock::now() - call_start > kEstablished) {
      outage_start = Clock::now();
      pause = kFirstPause;
      if (options.on_disconnect) options.on_disconnect(connection_->ToError(outage));
    }
    if (options.reconnect_timeout && Clock::now() - *outage_start >= *options.reconnect_timeout) {
      throw connection_->ToError(outage);
    }
    // The jitter keeps a server's clients from all returning at once.
    Pause(pause * std::uniform_int_distribution(80, 120)(random) / 100);
    pause = std::min(2 * pause, kLongestPause);
  }
}

grpc::Status LastingStream::Call(const Attempt& attempt, bool& answered) {
  {
    const Lock lock = LockRunning();
    context_ = std::make_unique<grpc::ClientContext>();
  }
  connection_->Authorise(*context_);
  return attempt(*context_, answered);
}

// gRPC connects only while a thread waits on the channel, so the pause is spent there. It is cut
// short when the server is back.
void LastingStream::Pause(std::chrono::milliseconds duration) const {
  grpc::Channel& channel = *connection_->channel();
  const auto end = std::chrono::steady_clock::now() + duration;
  while (!ended_ && std::chrono::steady_clock::now() < end) {
    const auto slice_end = std::chrono::system_clock::now() + kPauseSlice;
    if (channel.WaitForStateChange(channel.GetState(true), slice_end) &&
        channel.GetState(false) == GRPC_CHANNEL_READY) {
      return;
    }
  }
}

void LastingStream::End(const std::exception_ptr& failure) {
  Update([&] {
    if (ended_.exchange(true)) return;
    failure_ = failure;
    if (context_) context_->TryCancel();
  });
}

}  // namespace radartrack::client
