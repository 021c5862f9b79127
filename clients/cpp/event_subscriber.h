#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "radartrack/clients/cpp/client.h"
#include "radartrack/core/tracking/event.h"

namespace radartrack::client {

// A place in a scene's events. A program that keeps it can go on from there when it next runs.
struct EventCursor {
  std::uint64_t epoch = 0;
  std::uint64_t sequence = 0;  // Of the last event that was delivered.
};

struct EventSubscriberOptions {
  std::string scene = "default";
  std::optional<EventCursor> resume_from;
  // Without a cursor, whether to begin with the oldest event that is held, and not with the next.
  bool from_start = false;
  // Called in order, on the subscriber's own thread, with the cursor that follows these events.
  std::function<void(std::span<const SceneEvent>, const EventCursor&)> on_events;
};

// Follows one scene's events, and delivers each once.
//
// After an outage it reconnects and goes on from where it was. If the server no longer holds those
// events it ends with kDataLoss. Any other failure, or an exception from the callback, ends it too,
// and its functions then throw that. Thread-safe.
class EventSubscriber {
 public:
  explicit EventSubscriber(const Client& client, EventSubscriberOptions options = {});
  EventSubscriber(EventSubscriber&&) noexcept;
  EventSubscriber& operator=(EventSubscriber&&) noexcept;
  ~EventSubscriber();

  // Waits until it is attached, and the callback has had every event up to `sequence`.
  void CatchUp(std::uint64_t sequence = 0) const;
  // Lets the subscriber run for `duration`, or for ever, and throws as soon as it ends.
  void Wait(std::optional<std::chrono::milliseconds> duration = {}) const;
  // Ends it. Calls that are waiting, and later ones, throw kCancelled.
  void Cancel();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace radartrack::client
