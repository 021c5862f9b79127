#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "radartrack/server/scenes/publishing/publisher.h"
#include "radartrack/server/scenes/publishing/selection.h"
#include "radartrack/server/scenes/subscription.h"

namespace radartrack::server {

// A subscription to a publisher.
//
// It follows the history for as long as it keeps up. Otherwise it catches up from the picture,
// with the latest update of each track that has changed, and if that cannot be done without
// missing a deletion, from a new snapshot.
class Subscriber : public Subscription {
 public:
  // Throws Refusal.
  Subscriber(std::shared_ptr<Publisher> publisher, SubscriptionOptions options,
             std::function<void()> on_ready);
  Subscriber(const Subscriber&) = delete;
  Subscriber& operator=(const Subscriber&) = delete;
  ~Subscriber() override;

  std::optional<Delivery> Next() override;

 private:
  // A snapshot or a conflation that is being delivered, a part at a time.
  struct CatchUp {
    Publisher::Latest latest;
    bool snapshot = false;
    bool conflated = false;
    std::size_t next = 0;
  };

  Delivery Start();
  bool Resume(const Cursor& cursor);
  Delivery Advance();
  void BeginSnapshot();
  void BeginConflation();
  Delivery NextPart();
  Delivery Follow(std::span<const std::shared_ptr<const Publication>> publications);
  [[noreturn]] void ThrowFellBehind() const;
  Cursor cursor() const { return {publisher_->epoch(), sequence_}; }

  const std::shared_ptr<Publisher> publisher_;
  const bool lossless_;
  const Clock::duration min_interval_;
  const std::optional<Cursor> resume_from_;
  Selection selection_;
  Publisher::Place place_;

  std::optional<Clock::time_point> started_;
  Clock::time_point not_before_;
  std::uint64_t sequence_ = 0;
  std::optional<CatchUp> catch_up_;
};

}  // namespace radartrack::server
