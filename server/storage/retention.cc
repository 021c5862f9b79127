#include "radartrack/server/storage/retention.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <limits>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/storage/recording/history_tables.h"

namespace radartrack::server {
namespace {

// The size at which the write-ahead log is merged. The larger is SQLite's default.
constexpr std::uint64_t kMinLogBytes = 128 << 10;
constexpr std::uint64_t kMaxLogBytes = 8 << 20;
// With this much free beyond a write, it is made without measuring again.
constexpr std::uint64_t kAmpleBytes = 4'000'000'000;
constexpr std::chrono::seconds kAgeCheckPeriod{2};

}  // namespace

Retention::Retention(recording::Database& database, const StorageOptions& options)
    : database_(database),
      options_(options),
      volume_(database.file()),
      page_bytes_(database.Integer("PRAGMA page_size")) {
  Measure();
  volume_.TakeReserve();
  if (limit_bytes_ + 1 > options.retention_mb * 1e6) return;
  LogWarning("volume", fmt::format("the volume of {} has room for {:.0f} MB of recording, which is "
                                   "less than --retention-mb {}: older input is removed sooner",
                                   options.folder, limit_bytes_ / 1e6, options.retention_mb));
}

void Retention::MakeRoom(std::uint64_t bytes) {
  if (free_bytes_ > kAmpleBytes + 2 * bytes) return;
  Measure();
  const std::uint64_t room = FileRoom(bytes);
  // No trimming would make room for it.
  if (room < bytes) return;
  while (used_bytes_ + bytes > room && TrimOldest(true)) Measure();
  while (Shrink(room)) Measure();
}

bool Retention::Step() {
  Measure();
  const bool too_large = used_bytes_ > limit_bytes_;
  if (const auto now = std::chrono::steady_clock::now(); too_large || now >= next_age_check_) {
    if (TrimOldest(too_large)) return true;
    next_age_check_ = now + kAgeCheckPeriod;
  }
  // Free pages are used again, so they are given back only when there are many.
  if (Shrink(std::min(FileRoom(0), 2 * used_bytes_))) return true;
  volume_.TakeReserve();
  return false;
}

// A stretch at a time, because one commit of it all could need as much room as it frees.
void Retention::RemoveScene(std::int64_t scene) {
  while (const std::int64_t second = database_.Integer(
             "SELECT position FROM records WHERE scene = ? AND kind = 2 ORDER BY 1 LIMIT 1, 1",
             {scene})) {
    Free([&] {
      database_.Run("DELETE FROM records WHERE scene = ? AND position < ?", {scene, second});
      recording::TrimHistory(database_, scene, second);
    });
  }
  Free([&] {
    database_.Run("DELETE FROM records WHERE scene = ?", {scene});
    recording::TrimHistory(database_, scene, std::numeric_limits<std::int64_t>::max());
    database_.Run("DELETE FROM scenes WHERE id = ?", {scene});
  });
}

std::uint64_t Retention::LogBytes() const {
  return std::clamp(volume_.capacity_bytes() / 24, kMinLogBytes, kMaxLogBytes);
}

// The most that the file may hold, beside the reserve and a log that has just taken a write. Small
// records leave up to half of each page empty.
std::uint64_t Retention::FileRoom(std::uint64_t write_bytes) const {
  const std::uint64_t rest =
      volume_.ReserveBytes() + 4 * LogBytes() + write_bytes + std::min(write_bytes, 2 * LogBytes());
  return volume_.capacity_bytes() - std::min(rest, volume_.capacity_bytes());
}

void Retention::Measure() {
  volume_.Measure();
  free_bytes_ = volume_.free_bytes();
  limit_bytes_ = std::min<std::uint64_t>(options_.retention_mb * 1e6, FileRoom(0));
  file_bytes_ = database_.Integer("PRAGMA page_count") * page_bytes_;
  used_bytes_ = file_bytes_ - database_.Integer("PRAGMA freelist_count") * page_bytes_;
  if (log_pages_ == LogBytes() / page_bytes_) return;
  log_pages_ = LogBytes() / page_bytes_;
  database_.Run(fmt::format("PRAGMA wal_autocheckpoint = {}", log_pages_));
  database_.Run(fmt::format("PRAGMA journal_size_limit = {}", 2 * LogBytes()));
}

bool Retention::TrimOldest(bool too_large) {
  std::int64_t scene = 0;
  std::int64_t new_start = 0;
  {
    // Of each scene's second checkpoint, the oldest: nothing before it is younger than it is.
    auto oldest = database_.Query(R"(
        SELECT scene, position, unix_time_s FROM scenes CROSS JOIN records
        ON scene = id AND position = (
          SELECT position FROM records WHERE scene = id AND kind = 2 ORDER BY position LIMIT 1, 1)
        ORDER BY unix_time_s)");
    do {
      if (!oldest.Next()) return false;
    } while (kept_whole_.contains(oldest.Integer(0)));
    const bool too_old = std::time(nullptr) - oldest.Integer(2) > options_.retention_hours * 3600;
    if (!too_large && !too_old) return false;
    scene = oldest.Integer(0);
    new_start = oldest.Integer(1);
  }
  Free([&] {
    database_.Run("DELETE FROM records WHERE scene = ? AND position < ?", {scene, new_start});
    recording::TrimHistory(database_, scene, new_start);
  });
  return true;
}

// Gives some free pages back to the volume, if the file is larger than `room_bytes`.
bool Retention::Shrink(std::uint64_t room_bytes) {
  const std::uint64_t least = std::max<std::uint64_t>(room_bytes, used_bytes_);
  if (file_bytes_ < least + page_bytes_) return false;
  const std::uint64_t pages = std::min((file_bytes_ - least) / page_bytes_, log_pages_ / 2);
  Free([&] { database_.Run(fmt::format("PRAGMA incremental_vacuum({})", pages)); });
  database_.Run("PRAGMA wal_checkpoint(PASSIVE)");
  return database_.Integer("PRAGMA page_count") * page_bytes_ < file_bytes_;
}

// Commits a change that frees room, with the reserve if it cannot be done without.
void Retention::Free(const std::function<void()>& change) {
  try {
    return database_.Change(change);
  } catch (const recording::StorageError&) {
    volume_.ReleaseReserve();
  }
  try {
    // A merged log is written again from its start.
    database_.Run("PRAGMA wal_checkpoint(PASSIVE)");
    database_.Change(change);
    database_.Run("PRAGMA wal_checkpoint(PASSIVE)");
  } catch (const recording::StorageError&) {
    volume_.TakeReserve();
    throw;
  }
  volume_.TakeReserve();
}

}  // namespace radartrack::server
