#include "radartrack/server/scenes/history/history.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/limits.h"

namespace radartrack::server {
namespace {

// So many events stay in memory though they are stored, for subscribers that are a little behind.
constexpr std::size_t kRecentEvents = 2000;
constexpr std::size_t kMostSliceItems = 4000;
constexpr std::size_t kMostSegmentEvents = 20'000;
// Tracking waits for the store beyond this.
constexpr std::size_t kMostUnstoredSegments = 3;
constexpr std::chrono::seconds kPauseAfterFailure{5};

std::size_t MemoryOf(const EncodedEvent& event) { return sizeof event + event.bytes.capacity(); }

// Each of a publication's three parts is an allocation, and so is the whole.
std::size_t MemoryOf(const Publication& publication) { return publication.MemoryBytes() + 100; }

}  // namespace

void History::Open(std::shared_ptr<SceneStore> store, std::int64_t scene) {
  store_ = std::move(store);
  scene_ = scene;
  const auto spans = OpenStored()->List();
  if (!spans.empty()) stored_ = {spans.back().last_update(), spans.back().last_event()};
}

void History::Restart(HistoryMark mark) {
  const std::scoped_lock lock(mutex_);
  publications_.clear();
  events_.clear();
  publication_bytes_ = event_bytes_ = 0;
  held_after_ = mark;
  Trim();
}

void History::Add(std::shared_ptr<const Publication> publication) {
  const std::scoped_lock lock(mutex_);
  publication_bytes_ += MemoryOf(*publication);
  publications_.push_back(std::move(publication));
  Trim();
}

void History::Add(std::span<const SceneEvent> events) {
  v1::SubscribeEventsResponse message;
  v1::SceneEvent& one = *message.add_events();
  const std::scoped_lock lock(mutex_);
  for (const SceneEvent& event : events) {
    ToProto(event, one);
    events_.push_back({event.sequence, event.time_s, message.SerializeAsString()});
    event_bytes_ += MemoryOf(events_.back());
  }
  Trim();
  Announce();
}

void History::Store(Journal& journal, bool all) {
  const std::size_t segment_bytes = journal.SegmentBytes();
  for (;;) {
    std::unique_lock lock(mutex_);
    if (writing_.valid()) {
      const bool far_behind =
          publication_bytes_ >= kMostUnstoredSegments * segment_bytes || !account_.Fits(false);
      lock.unlock();
      if (!all && !far_behind &&
          writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
        return;
      const std::size_t bytes = writing_.get();
      journal.CountHistory(bytes);
      if (bytes == 0) return;
      lock.lock();
    }
    const HistoryMark after{std::max(stored_.update, held_after_.update),
                            std::max(stored_.event, held_after_.event)};
    const auto first_event =
        std::ranges::upper_bound(events_, after.event, {}, &EncodedEvent::sequence);
    const std::size_t event_count =
        std::min<std::size_t>(events_.end() - first_event, kMostSegmentEvents);
    const bool due = publication_bytes_ >= segment_bytes || event_count == kMostSegmentEvents ||
                     (publication_bytes_ >= segment_bytes / 16 && !account_.Fits(false));
    if (!(all || (due && Clock::now() >= next_try_)) || (publications_.empty() && event_count == 0))
      return;
    std::vector<std::shared_ptr<const Publication>> publications;
    for (std::size_t bytes = 0;
         bytes < segment_bytes && publications.size() < publications_.size();) {
      bytes += MemoryOf(*publications.emplace_back(publications_[publications.size()]));
    }
    writing_ =
        std::async(std::launch::async | std::launch::deferred, &History::Write, this, after,
                   std::move(publications), std::vector(first_event, first_event + event_count));
  }
}

void History::AwaitWriting() const {
  if (writing_.valid()) writing_.wait();
}

std::size_t History::Write(HistoryMark after,
                           std::vector<std::shared_ptr<const Publication>> publications,
                           const std::vector<EncodedEvent>& events) try {
  recording::v1::HistorySegment segment =
      PackSegment(after, std::exchange(publications, {}), events);
  const HistoryMark last{segment.span().last_update(), segment.span().last_event()};
  const std::size_t bytes = segment.ByteSizeLong();
  store_->AppendHistory(scene_, std::move(segment));
  const std::scoped_lock lock(mutex_);
  stored_ = last;
  failing_ = false;
  Trim();
  return bytes;
} catch (const std::runtime_error& error) {
  LogWarning("history", fmt::format("storing history is put off: {}", error.what()));
  const std::scoped_lock lock(mutex_);
  next_try_ = Clock::now() + kPauseAfterFailure;
  failing_ = true;
  return 0;
}

void History::Close(const Refusal& reason) {
  AwaitWriting();
  const std::scoped_lock lock(mutex_);
  Announce();
  closed_ = reason;
  if (reason.kind() != Refusal::Kind::kSetAside) return;
  while (!publications_.empty()) DropPublication();
  while (!events_.empty()) DropEvent();
  Trim();
}

void History::Tend() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock) Trim();
}

std::unique_ptr<HistoryReader> History::OpenStored() const {
  return store_ ? store_->OpenHistory(scene_) : nullptr;
}

History::Slice<std::shared_ptr<const Publication>> History::UpdatesAfter(
    std::uint64_t sequence) const {
  const std::scoped_lock lock(mutex_);
  RequireWhole();
  const auto first =
      std::ranges::upper_bound(publications_, sequence, {}, &Publication::last_sequence);
  const auto count = std::min<std::size_t>(publications_.end() - first, kMostSliceItems);
  return {std::max(sequence, held_after_.update), {first, first + count}};
}

History::Slice<EncodedEvent> History::EventsAfter(std::uint64_t sequence) const {
  const std::scoped_lock lock(mutex_);
  RequireWhole();
  const auto first = std::ranges::upper_bound(events_, sequence, {}, &EncodedEvent::sequence);
  const auto count = std::min<std::size_t>(events_.end() - first, kMostSliceItems);
  return {std::max(sequence, held_after_.event), {first, first + count}};
}

std::uint64_t History::last_event() const {
  const std::scoped_lock lock(mutex_);
  return held_after_.event + events_.size();
}

History::Listener History::Listen(std::function<void()> on_news) {
  const std::scoped_lock lock(mutex_);
  if (closed_) throw Refusal(*closed_);
  if (listeners_.size() == kMaxSceneSubscribers) {
    throw Refusal(Refusal::Kind::kLimit,
                  fmt::format("the limit of {} subscribers to a scene's events is reached",
                              kMaxSceneSubscribers));
  }
  return listeners_.insert(listeners_.end(), std::move(on_news));
}

void History::StopListening(Listener listener) {
  const std::scoped_lock lock(mutex_);
  listeners_.erase(listener);
}

void History::ThrowIfClosed() const {
  const std::scoped_lock lock(mutex_);
  if (closed_) throw Refusal(*closed_);
}

void History::Dispatch(std::function<void()> task) const {
  const std::scoped_lock lock(mutex_);
  if (closed_) throw Refusal(*closed_);
  dispatch_(std::move(task));
}

// Events are few and precious, so they give way only when they take more room than the updates.
void History::Trim() {
  while (!publications_.empty() && publications_.front()->last_sequence() <= stored_.update)
    DropPublication();
  while (events_.size() > kRecentEvents && events_.front().sequence <= stored_.event) DropEvent();
  for (;;) {
    account_.Set(publication_bytes_ + event_bytes_);
    if ((store_ && !failing_) || account_.bytes() == 0 || account_.FitsAsHistory()) return;
    publication_bytes_ >= event_bytes_ ? DropPublication() : DropEvent();
  }
}

void History::DropPublication() {
  held_after_.update = publications_.front()->last_sequence();
  publication_bytes_ -= MemoryOf(*publications_.front());
  publications_.pop_front();
}

void History::DropEvent() {
  held_after_.event = events_.front().sequence;
  event_bytes_ -= MemoryOf(events_.front());
  events_.pop_front();
}

void History::RequireWhole() const {
  if (closed_ && closed_->kind() == Refusal::Kind::kSetAside) throw Refusal(*closed_);
}

void History::Announce() const {
  if (closed_) return;
  for (const auto& listener : listeners_) dispatch_(listener);
}

}  // namespace radartrack::server
