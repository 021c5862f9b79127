#include "radartrack/server/storage/journal.h"

#include <algorithm>
#include <array>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

constexpr double kMaxStretchBytes = 2e6;
constexpr double kMaxSegmentBytes = 4e6;
constexpr double kMaxStretchS = 600;
// Retention removes whole stretches, so each is a small part of what it keeps.
constexpr double kMinStretchesRetained = 16;
// It cannot remove a scene's latest, so all of those together are a small part too.
constexpr double kMinStretchesAScene = 4;
constexpr std::size_t kRecordOverheadBytes = 48;

}  // namespace

void Journal::Recover(const std::function<void(recording::Record)>& apply) {
  store_->Recover(scene_, [&](recording::Record record) {
    Count(record.kind, record.body.size());
    apply(std::move(record));
  });
}

void Journal::Append(recording::RecordKind kind, std::span<const std::string_view> bodies) {
  store_->Append(scene_, kind, bodies);
  for (const std::string_view body : bodies) Count(kind, body.size());
}

std::size_t Journal::SegmentBytes() const {
  return std::min(kMaxSegmentBytes, StretchShareBytes() / 2);
}

double Journal::StretchShareBytes() const {
  return store_->limit_bytes() /
         std::max(kMinStretchesRetained, kMinStretchesAScene * store_->scene_count());
}

bool Journal::CheckpointDue() const {
  return PinsStore() || std::chrono::steady_clock::now() >= CheckpointDeadline();
}

std::chrono::steady_clock::time_point Journal::CheckpointDeadline() const {
  if (!ahead_of_checkpoint()) return std::chrono::steady_clock::time_point::max();
  const double share_bytes = StretchShareBytes();
  if (bytes_since_checkpoint_ >=
          std::max<double>(std::min(kMaxStretchBytes, share_bytes), checkpoint_bytes_) ||
      bytes_since_checkpoint_ + history_bytes_since_checkpoint_ >=
          std::max<double>(share_bytes, checkpoint_bytes_)) {
    return checkpoint_time_;
  }
  const std::chrono::duration<double> interval(
      std::min(kMaxStretchS, store_->options().retention_hours * 3600 / kMinStretchesRetained));
  return checkpoint_time_ + std::chrono::ceil<std::chrono::milliseconds>(interval);
}

void Journal::AppendCheckpoint(const std::function<std::string()>& make) {
  if (store_->IsClosed()) return;
  std::size_t bytes = checkpoint_bytes_;
  try {
    const std::string checkpoint = make();
    bytes = checkpoint.size();
    Append(recording::RecordKind::kCheckpoint, std::array<std::string_view, 1>{checkpoint});
  } catch (const std::exception& error) {
    LogWarning("checkpoint", std::string("a checkpoint is put off: ") + error.what());
    Count(recording::RecordKind::kCheckpoint, bytes);
    bytes_since_checkpoint_ = kRecordOverheadBytes;
  }
  store_->Maintain();
}

void Journal::Count(recording::RecordKind kind, std::size_t bytes) {
  bytes_since_checkpoint_ += bytes + kRecordOverheadBytes;
  if (kind != recording::RecordKind::kCheckpoint) return;
  checkpoint_bytes_ = bytes;
  bytes_since_checkpoint_ = history_bytes_since_checkpoint_ = 0;
  checkpoint_time_ = std::chrono::steady_clock::now();
}

}  // namespace radartrack::server
