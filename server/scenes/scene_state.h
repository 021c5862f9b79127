#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "radartrack/core/tracking/tracker.h"
#include "radartrack/server/scenes/history/segment.h"
#include "radartrack/server/scenes/input/batch.h"
#include "radartrack/server/scenes/input/producer_ledger.h"
#include "radartrack/server/scenes/label_book.h"
#include "radartrack/server/scenes/publishing/publication.h"
#include "radartrack/server/scenes/publishing/update_encoder.h"
#include "radartrack/server/storage/recording/format.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {

// Where a scene's state sends what it makes, before the call that caused it returns.
struct SceneOutput {
  // These three are as Publisher's Publish, Restore and LatestOf.
  std::function<void(std::shared_ptr<const Publication>, bool wake)> publish;
  std::function<void(HistoryMark mark, const std::vector<EncodedUpdate>& picture)> restore;
  std::function<std::optional<std::string>(std::uint64_t track_id)> latest_of;
  // Events follow the updates that caused them.
  std::function<void(std::span<const SceneEvent>)> raise;
  std::function<void(const Notice&)> notify;
  // Called now and then within a batch. If it throws, the state is half changed and of no more use.
  std::function<void()> interrupt;
};

// All that a scene's stored records determine: its tracker, its labels, the numbers of its updates,
// and which batches it has had. It has no clock and no disk. For one thread at a time.
class SceneState {
 public:
  SceneState(SceneConfig config, SceneOutput output);
  SceneState(const SceneState&) = delete;
  SceneState& operator=(const SceneState&) = delete;

  // `backlog` says whether more input is already waiting. It affects only when subscribers wake.
  v1::IngestResponse Apply(const Batch& batch, bool backlog = false);
  void Reconfigure(SceneConfig config);
  void Adjust(SceneConfig config);
  // Publishes the track again with these labels, if it is still there.
  void Relabel(std::uint64_t track_id, Labels labels);

  // `picture`, the latest update of each track, is stored beside the state for its subscribers.
  std::string Checkpoint(const SharedUpdates& picture) const;
  // Does again what a record did, without its notices.
  void Replay(recording::Record record);

  const Tracker& tracker() const { return tracker_; }
  const ProducerLedger& producers() const { return producers_; }
  const LabelBook& labels() const { return labels_; }
  std::uint64_t update_sequence() const { return update_sequence_; }
  // Whether more input is expected in real time: the last was not recorded, nor an EndOfLog.
  bool live() const { return live_; }
  // Whether a tick has begun a hold that none has released.
  bool held() const { return held_; }

 private:
  TrackerOutput Output();
  void Encode(const TrackUpdate& update);
  void Hear(const Notice& notice);
  void PublishPart();
  void Flush();
  void Restore(std::string bytes);

  const SceneOutput output_;
  UpdateEncoder encoder_;
  bool backlog_ = false;
  std::size_t parts_ = 0;               // Since the last Flush.
  v1::IngestResponse acknowledgement_;  // Of the batch being applied.
  std::vector<SceneEvent> events_;      // Since the last Flush.
  bool replaying_ = false;

  Tracker tracker_;
  ProducerLedger producers_;
  LabelBook labels_;
  std::uint64_t update_sequence_ = 0;
  bool live_ = false;
  bool held_ = false;
};

}  // namespace radartrack::server
