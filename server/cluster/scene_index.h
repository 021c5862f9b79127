#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>

#include "radartrack/recording/v1/checkpoint.pb.h"
#include "radartrack/server/storage/kafka/log_reader.h"
#include "radartrack/server/storage/recording/format.h"

namespace radartrack::server {

// Where in a partition of the log each scene's recovery begins. It holds none of their records.
class SceneIndex {
 public:
  // A checkpoint, and what follows it up to the next.
  struct Stretch {
    cluster::Place place;
    std::size_t checkpoint_bytes = 0;
    std::size_t input_bytes = 0;
  };
  struct Scene {
    recording::StoredScene stored;
    bool unused = false;
    std::deque<Stretch> stretches;  // Those that recovery applies. There is always one.
    std::vector<recording::v1::HistorySpan> history;
  };

  // Takes each entry that counts, in order.
  void Note(const cluster::Place& place, const cluster::LogEntry& entry);

  // Ids are this index's own.
  const std::map<std::int64_t, Scene>& scenes() const { return scenes_; }
  std::int64_t IdOf(const std::string& name) const { return ids_.at(name); }
  // Nothing if there is no scene.
  std::optional<std::int64_t> RecoveryStart() const;
  // Whether the log, now at `position`, has run far on since the scene's last checkpoint.
  bool IsPinnedBy(std::int64_t scene, std::uint64_t position) const;

 private:
  void DropOldStretches(Scene& scene, std::uint64_t position) const;
  std::uint64_t LongestReach() const;

  std::map<std::int64_t, Scene> scenes_;
  std::map<std::string, std::int64_t> ids_;
  std::int64_t last_id_ = 0;
};

}  // namespace radartrack::server
