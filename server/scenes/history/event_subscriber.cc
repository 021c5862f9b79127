#include "radartrack/server/scenes/history/event_subscriber.h"

#include <future>

#include "radartrack/server/scenes/history/history_query.h"

namespace radartrack::server {
namespace {

[[noreturn]] void ThrowEventsLost() {
  throw Refusal(Refusal::Kind::kFellBehind,
                "the events after the subscriber's cursor are no longer held");
}

class EventSubscriber final : public Subscription {
 public:
  EventSubscriber(std::shared_ptr<History> history, std::uint64_t epoch,
                  const EventOptions& options, std::function<void()> on_ready)
      : history_(std::move(history)),
        on_ready_(std::move(on_ready)),
        cursor_{epoch, history_->last_event()} {
    if (const auto& given = options.resume_from) {
      if (given->epoch != epoch || given->sequence > cursor_.sequence) ThrowEventsLost();
      cursor_ = *given;
    } else if (options.from_start) {
      cursor_.sequence = 0;
      from_oldest_ = true;
    }
    listener_ = history_->Listen(on_ready_);
  }
  EventSubscriber(const EventSubscriber&) = delete;
  EventSubscriber& operator=(const EventSubscriber&) = delete;
  ~EventSubscriber() override { history_->StopListening(listener_); }

  std::optional<Delivery> Next() override {
    std::string bytes;
    if (fetched_.valid()) {
      if (fetched_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
        return std::nullopt;
      bytes = Take(fetched_.get());
    } else {
      const auto held = history_->EventsAfter(cursor_.sequence);
      if (held.after > cursor_.sequence) {
        Fetch();
        return std::nullopt;
      }
      for (const EncodedEvent& event : held.items) bytes += event.bytes;
      cursor_.sequence += held.items.size();
    }
    from_oldest_ = false;
    if (std::exchange(started_, true) && bytes.empty()) {
      history_->ThrowIfClosed();
      return std::nullopt;
    }
    return Delivery{.encoded_updates = {std::make_shared<const std::string>(std::move(bytes))},
                    .cursor = cursor_};
  }

 private:
  void Fetch() {
    v1::GetHistoryRequest request;
    request.set_events(true);
    if (!from_oldest_) request.set_page_token(std::to_string(cursor_.sequence));
    const auto task = std::make_shared<std::packaged_task<v1::GetHistoryResponse()>>(
        [history = history_, request] { return QueryHistory(*history, request); });
    auto fetched = task->get_future();
    history_->Dispatch([task, on_ready = on_ready_] {
      (*task)();
      on_ready();
    });
    fetched_ = std::move(fetched);
  }

  // It gives the events up to a gap, if the page has one. The next fetch then meets that first.
  std::string Take(const v1::GetHistoryResponse& page) {
    if (from_oldest_) {
      cursor_.sequence =
          page.events().empty() ? history_->EventsAfter(0).after : page.events(0).sequence() - 1;
    }
    v1::SubscribeEventsResponse response;
    for (const v1::SceneEvent& event : page.events()) {
      if (event.sequence() != cursor_.sequence + 1) break;
      *response.add_events() = event;
      ++cursor_.sequence;
    }
    if (response.events().empty() && !from_oldest_) ThrowEventsLost();
    return response.SerializeAsString();
  }

  const std::shared_ptr<History> history_;
  const std::function<void()> on_ready_;
  Cursor cursor_;
  bool from_oldest_ = false;
  bool started_ = false;
  History::Listener listener_;
  std::future<v1::GetHistoryResponse> fetched_;
};

}  // namespace

std::unique_ptr<Subscription> SubscribeToEvents(std::shared_ptr<History> history,
                                                std::uint64_t epoch, const EventOptions& options,
                                                std::function<void()> on_ready) {
  return std::make_unique<EventSubscriber>(std::move(history), epoch, options, std::move(on_ready));
}

}  // namespace radartrack::server
