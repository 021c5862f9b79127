#include "radartrack/server/peers/remote_subscription.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <mutex>
#include <utility>

namespace radartrack::server {
namespace {

// It passes over the updates, which are nearly all of a response.
bool StartsSnapshot(const std::string& response) {
  using Wire = google::protobuf::internal::WireFormatLite;
  google::protobuf::io::CodedInputStream stream(
      reinterpret_cast<const std::uint8_t*>(response.data()), static_cast<int>(response.size()));
  while (const std::uint32_t tag = stream.ReadTag()) {
    if (Wire::GetTagFieldNumber(tag) == v1::SubscribeResponse::kSnapshotStartFieldNumber)
      return true;
    if (!Wire::SkipField(&stream, tag)) break;
  }
  return false;
}

// It holds one response at most, so a slow subscriber is conflated or cut by the owner as ever.
class RemoteSubscription : public Subscription {
 public:
  RemoteSubscription(Peers& peers, const std::string& scene, PeerRequest request,
                     std::string message, std::function<void()> on_ready)
      : inbox_(std::make_shared<Inbox>()) {
    inbox_->on_ready = std::move(on_ready);
    call_ =
        peers.Stream(scene, std::move(request),
                     {std::bind_front(&Inbox::Take, inbox_), std::bind_front(&Inbox::End, inbox_)});
    call_->Write(std::move(message));
    call_->EndWrites();
  }

  ~RemoteSubscription() override {
    inbox_->wanted = false;
    call_->Cancel(Refusal::Stopping());
  }

  std::optional<Delivery> Next() override {
    std::unique_lock lock(inbox_->mutex);
    const std::shared_ptr<const std::string> response = std::move(inbox_->response);
    if (!response && inbox_->ending) throw Refusal(*inbox_->ending);
    if (!response) return std::nullopt;
    lock.unlock();
    call_->Read();
    return Delivery{.encoded_updates = {response}, .snapshot_start = StartsSnapshot(*response)};
  }

 private:
  struct Inbox {
    void Take(std::string bytes) {
      std::unique_lock lock(mutex);
      response = std::make_shared<const std::string>(std::move(bytes));
      lock.unlock();
      if (wanted) on_ready();
    }

    void End(const std::optional<Refusal>& reason) {
      std::unique_lock lock(mutex);
      ending = reason.value_or(Refusal::Stopping());
      lock.unlock();
      if (wanted) on_ready();
    }

    std::function<void()> on_ready;
    std::atomic<bool> wanted = true;  // Whoever destroys the subscription may hold on_ready's lock.
    std::mutex mutex;
    std::shared_ptr<const std::string> response;
    std::optional<Refusal> ending;
  };

  std::shared_ptr<Inbox> inbox_;
  std::shared_ptr<PeerCall> call_;
};

}  // namespace

std::unique_ptr<Subscription> SubscribeAtOwner(Peers& peers, const std::string& scene,
                                               PeerRequest request, std::string message,
                                               std::function<void()> on_ready) {
  return std::make_unique<RemoteSubscription>(peers, scene, std::move(request), std::move(message),
                                              std::move(on_ready));
}

}  // namespace radartrack::server
