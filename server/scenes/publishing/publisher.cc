#include "radartrack/server/scenes/publishing/publisher.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/server/scenes/limits.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::minutes kResumeWindow{10};
// An alarm cannot be taken back, so this is how long one outlasts its subscriber.
constexpr std::chrono::seconds kLongestAlarm{10};

}  // namespace

Publisher::Publisher(std::uint64_t epoch, std::size_t backlog_bytes,
                     std::shared_ptr<MemoryBudget> memory, Dispatch dispatch)
    : epoch_(epoch),
      backlog_bytes_(backlog_bytes),
      dispatch_(std::move(dispatch)),
      history_account_(std::move(memory)) {}

void Publisher::Publish(std::shared_ptr<const Publication> publication, bool wake) {
  const std::scoped_lock lock(mutex_);
  picture_.Add(publication);
  sequence_ = publication->last_sequence();
  history_account_.Set(history_account_.bytes() + publication->MemoryBytes());
  history_.push_back(std::move(publication));
  Trim();
  if (wake) Wake();
}

void Publisher::Restore(std::uint64_t sequence, const std::vector<EncodedUpdate>& tracks) {
  const std::scoped_lock lock(mutex_);
  const auto is_same = [](const auto& held, const EncodedUpdate& stored) {
    return held->bytes == stored.bytes;
  };
  if (sequence == sequence_ && std::ranges::equal(picture_.TracksAfter(0), tracks, is_same)) return;
  sequence_ = sequence;
  history_.clear();
  history_account_.Set(0);
  picture_ = Picture(sequence, tracks);
}

void Publisher::Tend() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock) Trim();
}

void Publisher::Close(const Refusal& reason) {
  const std::scoped_lock lock(mutex_);
  closed_ = reason;
  Wake();
}

Publisher::Place Publisher::Attach(Reader reader) {
  const std::scoped_lock lock(mutex_);
  if (closed_) throw Refusal(*closed_);
  if (readers_.size() == kMaxSceneSubscribers) {
    throw Refusal(
        Refusal::Kind::kLimit,
        fmt::format("the limit of {} subscribers a scene is reached", kMaxSceneSubscribers));
  }
  reader.sequence = std::min(reader.sequence, sequence_);
  return readers_.insert(readers_.end(), std::move(reader));
}

void Publisher::Detach(Place place) {
  const std::scoped_lock lock(mutex_);
  readers_.erase(place);
}

bool Publisher::Ready(Place place, std::uint64_t sequence, Clock::time_point not_before) {
  const std::scoped_lock lock(mutex_);
  place->sequence = sequence;
  place->waiting_until.reset();
  if (sequence < sequence_ && (closed_ || Clock::now() >= not_before)) return true;
  if (closed_) throw Refusal(*closed_);
  place->waiting_until = not_before;
  Wake(*place, Clock::now());
  return false;
}

Publisher::Latest Publisher::Snapshot() {
  const std::scoped_lock lock(mutex_);
  if (closed_ && closed_->kind() == Refusal::Kind::kSetAside) throw Refusal(*closed_);
  return {picture_.TracksAfter(0), sequence_};
}

std::optional<std::string> Publisher::LatestOf(std::uint64_t track_id) {
  const std::scoped_lock lock(mutex_);
  return picture_.LatestOf(track_id);
}

std::optional<Publisher::Latest> Publisher::ChangesAfter(std::uint64_t sequence,
                                                         bool with_tentative) {
  const std::scoped_lock lock(mutex_);
  auto changes = picture_.ChangesAfter(sequence, with_tentative);
  if (!changes || sequence > sequence_) return std::nullopt;
  return Latest{std::move(*changes), sequence_};
}

std::vector<std::shared_ptr<const Publication>> Publisher::HistoryAfter(
    std::uint64_t sequence) const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<const Publication>> publications;
  if (sequence < HistoryStart()) return publications;
  std::size_t bytes = 0;
  for (auto next = std::ranges::upper_bound(history_, sequence, {}, &Publication::last_sequence);
       next != history_.end(); ++next) {
    bytes += (*next)->MemoryBytes();
    if (bytes > kPartBytes && !publications.empty()) break;
    publications.push_back(*next);
  }
  return publications;
}

void Publisher::CountConflation() {
  const std::scoped_lock lock(mutex_);
  ++conflations_;
}

void Publisher::Describe(SceneReport& report) const {
  const std::scoped_lock lock(mutex_);
  report.subscribers = readers_.size();
  report.conflations = conflations_;
  for (const Reader& reader : readers_) {
    report.subscriber_backlog =
        std::max(report.subscriber_backlog, sequence_ - std::min(sequence_, reader.sequence));
  }
}

std::uint64_t Publisher::sequence() const {
  const std::scoped_lock lock(mutex_);
  return sequence_;
}

std::uint64_t Publisher::HistoryStart() const {
  return history_.empty() ? sequence_ : history_.front()->first_sequence() - 1;
}

void Publisher::Trim() {
  std::uint64_t lossless_from = sequence_;
  std::uint64_t confirmed_from = sequence_;
  std::uint64_t tentative_from = sequence_;
  for (const Reader& reader : readers_) {
    if (!reader.lossless) {
      confirmed_from = std::min(confirmed_from, reader.sequence);
      if (reader.with_tentative) tentative_from = std::min(tentative_from, reader.sequence);
    } else if (reader.sequence >= HistoryStart()) {
      lossless_from = std::min(lossless_from, reader.sequence);
    }
  }
  const Clock::time_point expired = Clock::now() - kResumeWindow;
  for (; history_.size() > 1; history_.pop_front()) {
    const Publication& oldest = *history_.front();
    const std::size_t bytes = history_account_.bytes();
    const bool awaited = oldest.last_sequence() > lossless_from;
    const bool keep =
        awaited ? bytes <= backlog_bytes_ : bytes <= backlog_bytes_ / 4 && oldest.time > expired;
    if (keep && history_account_.Fits(awaited)) break;
    history_account_.Set(bytes - oldest.MemoryBytes());
  }
  picture_.Settle(HistoryStart());
  picture_.ForgetDeletions(true, std::min(confirmed_from, HistoryStart()));
  picture_.ForgetDeletions(false, std::min(tentative_from, HistoryStart()));
}

void Publisher::Wake() {
  const Clock::time_point now = Clock::now();
  for (Reader& reader : readers_) Wake(reader, now);
}

void Publisher::Wake(Reader& reader, Clock::time_point now) {
  if (!reader.waiting_until || (!closed_ && reader.sequence >= sequence_)) return;
  if (closed_ || now >= *reader.waiting_until) {
    reader.waiting_until.reset();
    dispatch_(now, reader.on_ready);
  } else if (reader.alarm <= now) {
    reader.alarm = std::min(*reader.waiting_until, now + kLongestAlarm);
    dispatch_(reader.alarm, reader.on_ready);
  }
}

}  // namespace radartrack::server
