#include "radartrack/server/cluster/scene_index.h"

#include <algorithm>

namespace radartrack::server {
namespace {

// Recovery brings back the updates of the stretches that it applies, for subscribers that resume.
// Each hand-over makes a checkpoint, and a subscriber must outlast a rolling restart. So short
// stretches are kept, until their input or their checkpoints weigh this much.
constexpr std::size_t kKeptInputBytes = 1 << 20;
constexpr std::size_t kKeptCheckpointBytes = 8 << 20;
// How much of its neighbours' input a quiet scene may make the next owner read through.
constexpr std::uint64_t kLeastReachBytes = 32 << 20;

}  // namespace

void SceneIndex::Note(const cluster::Place& place, const cluster::LogEntry& entry) {
  const bool checkpoint = cluster::BeginsWithCheckpoint(entry);
  if (const auto known = ids_.find(entry.scene()); known != ids_.end()) {
    if (entry.deleted() ||
        (checkpoint && entry.epoch() != scenes_.at(known->second).stored.epoch)) {
      scenes_.erase(known->second);
      ids_.erase(known);
    }
  }
  if (!ids_.contains(entry.scene())) {
    if (!checkpoint) return;  // It was deleted, or a later checkpoint covers this entry.
    ids_[entry.scene()] = ++last_id_;
    scenes_[last_id_].stored = {last_id_, entry.scene(), entry.epoch()};
  }
  Scene& scene = scenes_.at(IdOf(entry.scene()));
  if (!entry.file_config().empty()) scene.stored.file_config = entry.file_config();
  if (!entry.records().empty()) scene.unused = entry.unused();
  if (checkpoint && !entry.history_spans().empty()) scene.history.clear();
  for (const std::string& bytes : entry.history_spans()) {
    auto& span = scene.history.emplace_back(recording::Decode<recording::v1::HistorySpan>(bytes));
    if (checkpoint) continue;
    span.set_place(place.offset);
    span.set_end_place(place.end);
  }
  if (checkpoint) {
    DropOldStretches(scene, place.position);
    // One with no input has no updates to bring back.
    while (!scene.stretches.empty() && scene.stretches.front().input_bytes == 0) {
      scene.stretches.pop_front();
    }
    scene.stretches.push_back({place, entry.records(0).body().size()});
  }
  for (int i = checkpoint ? 1 : 0; i < entry.records_size(); ++i) {
    scene.stretches.back().input_bytes += entry.records(i).body().size();
  }
}

std::optional<std::int64_t> SceneIndex::RecoveryStart() const {
  std::optional<std::int64_t> start;
  for (const auto& [id, scene] : scenes_) {
    const std::int64_t offset = scene.stretches.front().place.offset;
    start = std::min(start.value_or(offset), offset);
  }
  return start;
}

bool SceneIndex::IsPinnedBy(std::int64_t scene, std::uint64_t position) const {
  const auto found = scenes_.find(scene);
  return found != scenes_.end() &&
         position > found->second.stretches.back().place.position + LongestReach();
}

// The stretch that has just ended always stays, as it does in a data folder.
void SceneIndex::DropOldStretches(Scene& scene, std::uint64_t position) const {
  const std::uint64_t reach = LongestReach();
  std::size_t input_bytes = 0;
  std::size_t checkpoint_bytes = 0;
  for (auto kept = scene.stretches.rbegin(); kept != scene.stretches.rend(); ++kept) {
    input_bytes += kept->input_bytes;
    checkpoint_bytes += kept->checkpoint_bytes;
    if (input_bytes >= kKeptInputBytes || checkpoint_bytes >= kKeptCheckpointBytes ||
        position > kept->place.position + reach) {
      scene.stretches.erase(scene.stretches.begin(), kept.base() - 1);
      return;
    }
  }
}

// With room for every scene's checkpoint several times over, they cannot keep forcing one another.
std::uint64_t SceneIndex::LongestReach() const {
  std::uint64_t bytes = kLeastReachBytes;
  for (const auto& [id, scene] : scenes_) {
    if (!scene.stretches.empty()) bytes += 3 * scene.stretches.back().checkpoint_bytes;
  }
  return bytes;
}

}  // namespace radartrack::server
