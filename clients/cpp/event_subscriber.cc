#include "radartrack/clients/cpp/event_subscriber.h"

#include <utility>
#include <vector>

#include "radartrack/clients/cpp/internal/lasting_stream.h"
#include "radartrack/proto/conversion.h"

namespace radartrack::client {

class EventSubscriber::Implementation {
 public:
  Implementation(std::shared_ptr<const Connection> connection, EventSubscriberOptions options)
      : options_(std::move(options)), stream(std::move(connection)) {
    request_.set_scene(CheckedSceneName(options_.scene));
    request_.set_from_start(options_.from_start);
    if (const auto& cursor = options_.resume_from) {
      request_.mutable_resume_from()->set_epoch(cursor->epoch);
      request_.mutable_resume_from()->set_sequence(cursor->sequence);
    }
    stream.Start(std::bind_front(&Implementation::Follow, this));
  }

  bool HasDelivered(std::uint64_t sequence) const { return delivered_ && *delivered_ >= sequence; }

 private:
  grpc::Status Follow(const Link& link, grpc::ClientContext& context, bool& answered) {
    const auto call = link.stub->SubscribeEvents(&context, request_);
    for (v1::SubscribeEventsResponse response; call->Read(&response); answered = true) {
      std::vector<SceneEvent> events;
      for (const v1::SceneEvent& message : response.events()) {
        if (auto event = FromProto(message)) events.push_back(std::move(*event));
      }
      const EventCursor cursor{response.cursor().epoch(), response.cursor().sequence()};
      if (options_.on_events && !events.empty()) options_.on_events(events, cursor);
      *request_.mutable_resume_from() = response.cursor();
      stream.Update([&] { delivered_ = cursor.sequence; });
    }
    return call->Finish();
  }

  const EventSubscriberOptions options_;
  v1::SubscribeEventsRequest request_;  // Used only on the stream's thread.
  std::optional<std::uint64_t> delivered_;

 public:
  LastingStream stream;
};

EventSubscriber::EventSubscriber(const Client& client, EventSubscriberOptions options)
    : implementation_(std::make_unique<Implementation>(client.connection_, std::move(options))) {}
EventSubscriber::EventSubscriber(EventSubscriber&&) noexcept = default;
EventSubscriber& EventSubscriber::operator=(EventSubscriber&&) noexcept = default;
EventSubscriber::~EventSubscriber() = default;

void EventSubscriber::CatchUp(std::uint64_t sequence) const {
  const auto lock =
      implementation_->stream.Wait([&] { return implementation_->HasDelivered(sequence); });
  implementation_->stream.ThrowIfEnded();
}

void EventSubscriber::Wait(std::optional<std::chrono::milliseconds> duration) const {
  const auto lock = implementation_->stream.Wait([] { return false; }, duration);
  implementation_->stream.ThrowIfEnded();
}

void EventSubscriber::Cancel() { implementation_->stream.Cancel(); }

}  // namespace radartrack::client
