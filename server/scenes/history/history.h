#pragma once

#include <deque>
#include <functional>
#include <future>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "radartrack/core/tracking/event.h"
#include "radartrack/server/scenes/history/segment.h"
#include "radartrack/server/scenes/memory/memory_budget.h"
#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/storage/journal.h"

namespace radartrack::server {

// One scene's past updates and events. The latest are in memory. A stored scene moves them from
// there to its store, a segment at a time, and any other keeps what the memory budget allows.
//
// All that precedes a checkpoint is stored before it. What a crash takes from memory is therefore
// made again when the records after the last checkpoint are replayed. Thread-safe.
class History {
 public:
  // What memory holds after some place. If that place is older, `after` is later than it.
  template <typename Item>
  struct Slice {
    std::uint64_t after = 0;
    std::vector<Item> items;
  };
  using Listener = std::list<std::function<void()>>::iterator;

  // `dispatch` runs a function soon, on some other thread. It is not called after Close.
  History(std::shared_ptr<MemoryBudget> memory, std::function<void(std::function<void()>)> dispatch)
      : dispatch_(std::move(dispatch)), account_(std::move(memory)) {}

  // These are for the scene's strand.
  void Open(std::shared_ptr<SceneStore> store, std::int64_t scene);
  // The scene has been restored to this place.
  void Restart(HistoryMark mark);
  void Add(std::shared_ptr<const Publication> publication);
  void Add(std::span<const SceneEvent> events);
  // Has another thread store whole segments, or else waits until `all` is stored. A failure is
  // logged, and tried again a while later.
  void Store(Journal& journal, bool all);
  void AwaitWriting() const;
  void Close(const Refusal& reason);

  // Lets go of what other scenes need the room of.
  void Tend();

  // Null if the scene is not stored.
  std::unique_ptr<HistoryReader> OpenStored() const;
  // Each gives a bounded part. They throw Refusal if the scene is set aside.
  Slice<std::shared_ptr<const Publication>> UpdatesAfter(std::uint64_t sequence) const;
  Slice<EncodedEvent> EventsAfter(std::uint64_t sequence) const;
  std::uint64_t last_event() const;

  // `on_news` is called after each run of events, and after Close. Listen throws Refusal.
  Listener Listen(std::function<void()> on_news);
  void StopListening(Listener listener);
  void ThrowIfClosed() const;
  // Runs a task that may wait for the store, unless the scene is closed.
  void Dispatch(std::function<void()> task) const;

 private:
  // Gives the size of the segment that it has stored, or 0 if it could not.
  std::size_t Write(HistoryMark after, std::vector<std::shared_ptr<const Publication>> publications,
                    const std::vector<EncodedEvent>& events);
  // These need the lock.
  void Trim();
  void DropPublication();
  void DropEvent();
  void RequireWhole() const;
  void Announce() const;

  const std::function<void(std::function<void()>)> dispatch_;
  std::shared_ptr<SceneStore> store_;
  std::int64_t scene_ = 0;

  mutable std::mutex mutex_;
  std::deque<std::shared_ptr<const Publication>> publications_;
  std::deque<EncodedEvent> events_;
  HistoryMark held_after_;  // Memory has all that follows this.
  HistoryMark stored_;      // Nothing up to here is still to be stored.
  std::size_t publication_bytes_ = 0;
  std::size_t event_bytes_ = 0;
  bool failing_ = false;
  Clock::time_point next_try_;  // At storing, after a failure.
  HistoryAccount account_;
  std::list<std::function<void()>> listeners_;
  std::optional<Refusal> closed_;
  std::future<std::size_t> writing_;  // For the strand. It is last, since its thread uses the rest.
};

}  // namespace radartrack::server
