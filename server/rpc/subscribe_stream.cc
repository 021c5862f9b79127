#include "radartrack/server/rpc/subscribe_stream.h"

#include <memory>
#include <mutex>
#include <utility>

#include "radartrack/server/rpc/wire.h"

namespace radartrack::server {
namespace {

class SubscribeStream : public SubscribeReactor,
                        public std::enable_shared_from_this<SubscribeStream> {
 public:
  void Start(Scene& scene, SubscriptionOptions options) {
    const std::scoped_lock lock(mutex_);
    subscription_ = scene.Subscribe(std::move(options), [weak = weak_from_this()] {
      if (const auto stream = weak.lock()) stream->OnReady();
    });
    self_ = shared_from_this();
    WriteNext();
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
      const std::optional<Delivery> delivery = subscription_->Next();
      if (!delivery) return;
      response_ = ToBuffer(*delivery);
      writing_ = true;
      StartWrite(&response_);
    } catch (const Refusal& refusal) {
      End(ToStatus(refusal));
    }
  }

  void End(const grpc::Status& status) {
    if (!subscription_) return;
    subscription_.reset();
    Finish(status);
  }

  std::shared_ptr<SubscribeStream> self_;
  std::mutex mutex_;
  std::unique_ptr<Subscription> subscription_;  // Null once the call is finished.
  grpc::ByteBuffer response_;
  bool writing_ = false;
};

}  // namespace

SubscribeReactor* OpenSubscribeStream(Scene& scene, SubscriptionOptions options) {
  const auto stream = std::make_shared<SubscribeStream>();
  stream->Start(scene, std::move(options));
  return stream.get();
}

}  // namespace radartrack::server
