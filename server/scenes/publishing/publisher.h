#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "radartrack/server/scenes/memory/memory_budget.h"
#include "radartrack/server/scenes/publishing/picture.h"
#include "radartrack/server/scenes/publishing/publication.h"
#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/scenes/scene_report.h"

namespace radartrack::server {

// What one scene has published: its picture, and a bounded history of its updates.
//
// All subscribers read this one copy, each from its own place. Publishing does no work for a
// subscriber but to wake it if it waits, and readers filter and send outside the lock.
// Thread-safe.
class Publisher {
 public:
  // Runs a subscriber's `on_ready` on some other thread, once a time has come. It is not called
  // after Close.
  using Dispatch = std::function<void(Clock::time_point, std::function<void()>)>;

  struct Reader {
    std::function<void()> on_ready;
    bool lossless = false;
    bool with_tentative = false;
    std::uint64_t sequence = 0;  // It needs nothing up to here.
    std::optional<Clock::time_point> waiting_until;
    Clock::time_point alarm;  // When it is, or was, to be woken.
  };
  using Place = std::list<Reader>::iterator;

  // Updates that bring a subscriber up to `sequence`.
  struct Latest {
    SharedUpdates updates;
    std::uint64_t sequence = 0;
  };

  // The history is kept to `backlog_bytes` while a lossless subscriber needs it, and otherwise to
  // a quarter of that, for those that resume. Either gives way to the budget.
  Publisher(std::uint64_t epoch, std::size_t backlog_bytes, std::shared_ptr<MemoryBudget> memory,
            Dispatch dispatch);

  // Without `wake`, readers that wait hear of it with the next one, which must follow soon.
  void Publish(std::shared_ptr<const Publication> publication, bool wake = true);
  // Sets the picture as of `sequence`. The history stays only if it ends there.
  void Restore(std::uint64_t sequence, const std::vector<EncodedUpdate>& tracks);
  // Lets go of history that has grown old, or that other scenes need the room of.
  void Tend();
  // Each subscriber is ended with `reason`, once it has read what there is.
  void Close(const Refusal& reason);

  // Throws Refusal.
  Place Attach(Reader reader);
  void Detach(Place place);
  // Whether there is anything after `sequence`, and `not_before` has come. If not, the reader is
  // woken when both hold. Throws the reason for closing.
  bool Ready(Place place, std::uint64_t sequence, Clock::time_point not_before);

  // Throws Refusal if the scene is set aside, as it then has no picture.
  Latest Snapshot();
  std::optional<std::string> LatestOf(std::uint64_t track_id);
  // As Picture::ChangesAfter. Also nothing if `sequence` is yet to come.
  std::optional<Latest> ChangesAfter(std::uint64_t sequence, bool with_tentative);
  // About one part's worth of the publications that end after `sequence`, or none if the history
  // no longer reaches back to it.
  std::vector<std::shared_ptr<const Publication>> HistoryAfter(std::uint64_t sequence) const;

  void CountConflation();
  // Fills in the fields about subscribers.
  void Describe(SceneReport& report) const;
  std::uint64_t epoch() const { return epoch_; }
  std::uint64_t sequence() const;

 private:
  std::uint64_t HistoryStart() const;
  void Trim();
  void Wake();
  void Wake(Reader& reader, Clock::time_point now);

  const std::uint64_t epoch_;
  const std::size_t backlog_bytes_;
  const Dispatch dispatch_;

  mutable std::mutex mutex_;
  std::uint64_t sequence_ = 0;
  Picture picture_;
  std::deque<std::shared_ptr<const Publication>> history_;
  HistoryAccount history_account_;
  std::list<Reader> readers_;
  std::uint64_t conflations_ = 0;
  std::optional<Refusal> closed_;
};

}  // namespace radartrack::server
