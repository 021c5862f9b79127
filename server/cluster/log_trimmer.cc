#include "radartrack/server/cluster/log_trimmer.h"

#include <ctime>

namespace radartrack::server {

bool LogTrimmer::Due() const {
  constexpr double kSlack = 1.0 / 16;  // So that it does not search after every message.
  return store_.recovery_start() > first_ && (!oldest_ || IsTooOld(*oldest_, kSlack));
}

// Nothing remembers earlier terms' messages, so it searches for the last that is too old.
void LogTrimmer::Trim() {
  cluster::Span unknown = connection_.Bounds(partition_);
  first_ = unknown.first;
  std::int64_t cut = first_;
  std::optional<cluster::LogKey> oldest;
  // The first try is near the start, since it usually finds that all is within the limits.
  for (std::int64_t probe = unknown.first + 1; unknown.first < unknown.end;
       probe = unknown.first + (unknown.end - unknown.first) / 2) {
    const auto key = cluster::LastKey(connection_, partition_, {unknown.first, probe + 1});
    if (key && !IsTooOld(*key, 0)) {
      oldest = key;
      unknown.end = probe;
    } else {
      if (key) cut = std::max(cut, key->recovery_start());
      unknown.first = probe + 1;
    }
  }
  cut = std::max(first_, std::min(cut, store_.recovery_start()));
  if (cut > first_) connection_.TrimTo(partition_, cut);
  first_ = cut;
  store_.NoteFirstOffset(cut);
  oldest_ = oldest;
}

bool LogTrimmer::IsTooOld(const cluster::LogKey& key, double slack) const {
  const double bytes = static_cast<double>(store_.position()) - static_cast<double>(key.position());
  const double hours = std::difftime(std::time(nullptr), key.unix_time_s()) / 3600;
  return bytes > (1 + slack) * store_.options().retention_mb * 1e6 ||
         hours > (1 + slack) * store_.options().retention_hours;
}

}  // namespace radartrack::server
