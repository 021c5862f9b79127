#include "radartrack/server/storage/journal.h"

#include <algorithm>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

constexpr double kMaxStretchBytes = 2e6;
constexpr double kMaxStretchS = 600;
// Retention removes whole stretches, so each is a small part of what it keeps.
constexpr double kMinStretchesRetained = 16;
constexpr std::size_t kRecordOverheadBytes = 48;

}  // namespace

void Journal::Recover(const std::function<void(recording::Record)>& apply) {
  store_.Recover(scene_, [&](recording::Record record) {
    Count(record.kind, record.body.size());
    apply(std::move(record));
  });
}

void Journal::Append(recording::RecordKind kind, std::span<const std::string_view> bodies) {
  store_.Append(scene_, kind, bodies);
  for (const std::string_view body : bodies) Count(kind, body.size());
}

bool Journal::CheckpointDue() const {
  const StorageOptions& options = store_.options();
  const double bytes =
      std::min(kMaxStretchBytes, options.retention_mb * 1e6 / kMinStretchesRetained);
  const std::chrono::duration<double> interval(
      std::min(kMaxStretchS, options.retention_hours * 3600 / kMinStretchesRetained));
  return ahead_of_checkpoint() &&
         (bytes_since_checkpoint_ >= std::max<double>(bytes, checkpoint_bytes_) ||
          std::chrono::steady_clock::now() - checkpoint_time_ >= interval);
}

void Journal::AppendCheckpoint(std::string_view checkpoint) {
  try {
    Append(recording::RecordKind::kCheckpoint, {&checkpoint, 1});
  } catch (const recording::StorageError& error) {
    LogWarning("checkpoint", std::string("a checkpoint is put off: ") + error.what());
    Count(recording::RecordKind::kCheckpoint, checkpoint.size());
    bytes_since_checkpoint_ = kRecordOverheadBytes;
  }
  store_.Maintain();
}

void Journal::Count(recording::RecordKind kind, std::size_t bytes) {
  bytes_since_checkpoint_ += bytes + kRecordOverheadBytes;
  if (kind != recording::RecordKind::kCheckpoint) return;
  checkpoint_bytes_ = bytes;
  bytes_since_checkpoint_ = 0;
  checkpoint_time_ = std::chrono::steady_clock::now();
}

}  // namespace radartrack::server
