#include "radartrack/server/rpc/subscribe_stream.h"

#include <fmt/core.h>

#include <memory>
#include <mutex>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/rpc/wire.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::seconds kHeartbeatPeriod{5};

class SubscribeStream : public SubscribeReactor,
                        public std::enable_shared_from_this<SubscribeStream> {
 public:
  SubscribeStream(Caller caller, bool brief, ThreadPool& heartbeats)
      : caller_(std::move(caller)), brief_(brief), heartbeats_(heartbeats) {}

  void Start(const std::string& scene, const Subscribing& subscribe) {
    const std::scoped_lock lock(mutex_);
    subscription_ = subscribe([weak = weak_from_this()] {
      if (const auto stream = weak.lock()) stream->OnReady();
    });
    scene_name_ = scene;
    self_ = shared_from_this();
    WriteNext();
    AwaitHeartbeat();
  }

 private:
  void OnReady() {
    const std::scoped_lock lock(mutex_);
    WriteNext();
  }

  void OnWriteDone(bool ok) override {
    const std::scoped_lock lock(mutex_);
    writing_ = false;
    response_.Clear();
    ok ? WriteNext() : End(grpc::Status::CANCELLED);
  }

  void OnCancel() override {
    const std::scoped_lock lock(mutex_);
    End(grpc::Status::CANCELLED);
  }

  void OnDone() override { self_.reset(); }

  void WriteNext() {
    if (writing_ || !subscription_) return;
    try {
      std::optional<Delivery> delivery = subscription_->Next();
      if (!delivery || EndIfRevoked()) return;
      if (brief_) {
        auto brief = std::make_shared<std::string>();
        for (const auto& whole : delivery->encoded_updates) AppendInBrief(*whole, *brief);
        delivery->encoded_updates = {std::move(brief)};
      }
      cursor_ = delivery->cursor;
      Write(ToBuffer(*delivery));
    } catch (const Refusal& refusal) {
      if (refusal.kind() == Refusal::Kind::kFellBehind) {
        LogWarning(
            "lossless " + scene_name_,
            fmt::format("scene {:?}: the lossless subscriber at {} was cut: the updates that "
                        "it needs are no longer held",
                        scene_name_, caller_.peer()));
      }
      End(ToStatus(refusal));
    } catch (const std::bad_alloc&) {
      End({grpc::UNAVAILABLE, "the server is short of memory"});
    }
  }

  void Write(const grpc::ByteBuffer& response) {
    response_ = response;
    writing_ = true;
    heartbeat_due_ = std::chrono::steady_clock::now() + kHeartbeatPeriod;
    StartWrite(&response_);
  }

  void AwaitHeartbeat() {
    heartbeats_.PostAt(heartbeat_due_, [weak = weak_from_this()] {
      if (const auto stream = weak.lock()) stream->OnHeartbeatDue();
    });
  }

  void OnHeartbeatDue() {
    const std::scoped_lock lock(mutex_);
    if (!subscription_ || EndIfRevoked()) return;
    if (const auto now = std::chrono::steady_clock::now(); now >= heartbeat_due_) {
      heartbeat_due_ = now + kHeartbeatPeriod;
      if (!writing_ && cursor_) Write(HeartbeatAt(*cursor_));
    }
    AwaitHeartbeat();
  }

  bool EndIfRevoked() {
    const grpc::Status status = caller_.Recheck(scene_name_);
    if (!status.ok()) End(status);
    return !status.ok();
  }

  void End(const grpc::Status& status) {
    if (!subscription_) return;
    subscription_.reset();
    Finish(caller_.Conclude(status));
  }

  const Caller caller_;
  const bool brief_;
  ThreadPool& heartbeats_;
  std::string scene_name_;
  std::shared_ptr<SubscribeStream> self_;
  std::mutex mutex_;
  std::unique_ptr<Subscription> subscription_;  // Null once the call is finished.
  grpc::ByteBuffer response_;
  bool writing_ = false;
  std::optional<Cursor> cursor_;  // Of the last response.
  std::chrono::steady_clock::time_point heartbeat_due_;
};

}  // namespace

SubscribeReactor* OpenSubscribeStream(const std::string& scene, const Subscribing& subscribe,
                                      const Caller& caller, bool brief, ThreadPool& heartbeats) {
  const auto stream = std::make_shared<SubscribeStream>(caller, brief, heartbeats);
  stream->Start(scene, subscribe);
  return stream.get();
}

}  // namespace radartrack::server
