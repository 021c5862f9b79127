#include "radartrack/server/scenes/publishing/subscriber.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "radartrack/server/scenes/publishing/delivery_builder.h"

namespace radartrack::server {
namespace {

// A subscriber that is further behind is better served by the tracks' latest states.
constexpr std::chrono::seconds kMaxLag{2};
constexpr double kMinRateHz = 1e-4;

Clock::duration MinInterval(const SubscriptionOptions& options) {
  if (options.max_rate_hz == 0) return {};
  if (!(options.max_rate_hz >= kMinRateHz)) {
    throw Refusal(Refusal::Kind::kInvalid,
                  fmt::format("max_rate_hz is {}, but must be 0 or at least {}",
                              options.max_rate_hz, kMinRateHz));
  }
  if (options.lossless) {
    throw Refusal(Refusal::Kind::kInvalid, "a lossless subscription cannot have a max_rate_hz");
  }
  return std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(1 / options.max_rate_hz));
}

bool HasNews(const Delivery& delivery) {
  return !delivery.encoded_updates.empty() || !delivery.left_track_ids.empty() || delivery.snapshot;
}

}  // namespace

Subscriber::Subscriber(std::shared_ptr<Publisher> publisher, SubscriptionOptions options,
                       std::function<void()> on_ready)
    : publisher_(std::move(publisher)),
      lossless_(options.lossless),
      min_interval_(MinInterval(options)),
      resume_from_(options.resume_from),
      selection_(std::move(options.filter)),
      place_(publisher_->Attach(
          {std::move(on_ready), lossless_, selection_.with_tentative(),
           resume_from_ ? resume_from_->sequence : std::numeric_limits<std::uint64_t>::max()})) {}

Subscriber::~Subscriber() { publisher_->Detach(place_); }

std::optional<Delivery> Subscriber::Next() {
  if (!started_) return Start();
  while (catch_up_ || publisher_->Ready(place_, sequence_, not_before_)) {
    Delivery delivery = catch_up_ ? NextPart() : Advance();
    if (lossless_ || HasNews(delivery)) return delivery;
  }
  return std::nullopt;
}

Delivery Subscriber::Start() {
  started_ = Clock::now();
  if (resume_from_ && Resume(*resume_from_)) return {.cursor = cursor()};
  if (resume_from_ && lossless_) ThrowFellBehind();
  BeginSnapshot();
  return NextPart();
}

bool Subscriber::Resume(const Cursor& cursor) {
  if (cursor.epoch != publisher_->epoch()) return false;
  // Which tracks the earlier stream left it with is not known. They are among those that pass now
  // and those that have changed since, and to announce the leaving of too many does no harm.
  if (selection_.selective()) {
    for (const auto& track : publisher_->Snapshot().updates)
      selection_.Take(track->summary, track->bytes);
  }
  const auto changes = publisher_->ChangesAfter(cursor.sequence, selection_.with_tentative());
  if (!changes) return false;
  if (selection_.selective()) {
    for (const auto& change : changes->updates) {
      const UpdateSummary& track = change->summary;
      if (track.ever_confirmed || selection_.with_tentative())
        selection_.AssumeKnown(track.track_id);
    }
  }
  sequence_ = cursor.sequence;
  return true;
}

Delivery Subscriber::Advance() {
  if (min_interval_ == Clock::duration::zero()) {
    const auto publications = publisher_->HistoryAfter(sequence_);
    if (publications.empty() && lossless_) ThrowFellBehind();
    if (!publications.empty() &&
        (lossless_ || Clock::now() - std::max(publications.front()->time, *started_) < kMaxLag)) {
      return Follow(publications);
    }
    publisher_->CountConflation();
  }
  BeginConflation();
  return NextPart();
}

void Subscriber::BeginSnapshot() {
  selection_.ForgetAll();
  catch_up_ = {.latest = publisher_->Snapshot(), .snapshot = true};
  not_before_ = Clock::now() + min_interval_;
}

void Subscriber::BeginConflation() {
  auto changes = publisher_->ChangesAfter(sequence_, selection_.with_tentative());
  if (!changes) {
    BeginSnapshot();
    catch_up_->conflated = true;
    return;
  }
  const bool conflated = changes->updates.size() < changes->sequence - sequence_;
  catch_up_ = {.latest = std::move(*changes), .conflated = conflated};
  not_before_ = Clock::now() + min_interval_;
}

Delivery Subscriber::NextPart() {
  auto& [latest, snapshot, conflated, next] = *catch_up_;
  const bool first = next == 0;
  DeliveryBuilder builder(selection_);
  while (next < latest.updates.size() && !builder.full()) {
    const std::shared_ptr<const EncodedUpdate> update = std::move(latest.updates[next++]);
    builder.Offer(update->summary, update->bytes);
  }
  const bool last = next == latest.updates.size();
  if (last) sequence_ = latest.sequence;
  Delivery delivery = std::move(builder).Finish();
  delivery.snapshot = snapshot;
  delivery.snapshot_start = snapshot && first;
  delivery.conflated = conflated;
  if (last || !snapshot) delivery.cursor = cursor();
  if (last) catch_up_.reset();
  return delivery;
}

Delivery Subscriber::Follow(std::span<const std::shared_ptr<const Publication>> publications) {
  Delivery delivery;
  if (!selection_.selective() && !selection_.with_tentative() &&
      publications.front()->first_sequence() == sequence_ + 1) {
    for (const auto& publication : publications) {
      if (publication->confirmed_bytes.empty()) continue;
      delivery.encoded_updates.emplace_back(publication, &publication->confirmed_bytes);
    }
  } else {
    DeliveryBuilder builder(selection_);
    for (const auto& publication : publications) {
      for (const Publication::Entry& entry : publication->entries) {
        if (entry.summary.sequence > sequence_)
          builder.Offer(entry.summary, publication->BytesOf(entry));
      }
    }
    delivery = std::move(builder).Finish();
  }
  sequence_ = publications.back()->last_sequence();
  delivery.cursor = cursor();
  return delivery;
}

void Subscriber::ThrowFellBehind() const {
  throw Refusal(
      Refusal::Kind::kFellBehind,
      "the lossless subscriber fell behind: the updates after its cursor are no longer held");
}

}  // namespace radartrack::server
