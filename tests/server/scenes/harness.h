#pragma once

#include <gmock/gmock.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <variant>

#include "radartrack/server/scenes/scenes.h"
#include "radartrack/server/storage/store.h"
#include "radartrack/tests/server/scenes/traffic.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::test {

struct LoneOptions {
  std::optional<SceneConfig> default_config;
  server::StorageOptions storage;
  double backlog_mb = 256;
  double memory_mb = 0;
  std::map<std::string, SceneConfig> declared;
};

// The scenes of a server that is in no cluster.
class LoneScenes : public server::Scenes {
 public:
  explicit LoneScenes(const LoneOptions& options = {})
      : Scenes({options.default_config, options.backlog_mb, options.memory_mb, options.declared}) {
    const bool stored = !options.storage.folder.empty();
    Adopt(0, 1, stored ? std::make_shared<server::Store>(options.storage) : nullptr);
  }
};

// A producer whose answers can be waited for.
class WaitingProducer : public server::Producer {
 public:
  // The next answer. Throws it if it is a refusal.
  v1::IngestResponse Await() {
    std::unique_lock lock(mutex_);
    answered_.wait(lock, [this] { return !answers_.empty(); });
    const Answer answer = std::move(answers_.front());
    answers_.pop_front();
    if (answer.index() == 1) throw server::Refusal(std::get<1>(answer));
    return std::get<0>(answer);
  }

 private:
  using Answer = std::variant<v1::IngestResponse, server::Refusal>;

  void Acknowledge(const v1::IngestResponse& acknowledgement) override { Note(acknowledgement); }
  void Refuse(const server::Refusal& refusal) override { Note(refusal); }
  void Note(Answer answer) {
    const std::scoped_lock lock(mutex_);
    answers_.push_back(std::move(answer));
    answered_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable answered_;
  std::deque<Answer> answers_;
};

inline v1::IngestResponse Send(server::Scene& scene, const v1::IngestRequest& request) {
  const auto producer = std::make_shared<WaitingProducer>();
  scene.Submit(server::DecodeBatch(request.SerializeAsString()), producer);
  return producer->Await();
}

// Sends the changing frames from `first` up to but not including `end`.
inline void SendFrames(server::Scene& scene, int first, int end) {
  for (int second = first; second < end; ++second) {
    Send(scene, RecordedBatch(ChangingFrame(second), second + 1));
  }
}

// A subscriber that reads only when it is told to, and keeps all that it learns.
struct Watcher {
  explicit Watcher(server::Scene& scene, server::SubscriptionOptions options = {})
      : subscription(scene.Subscribe(std::move(options), [] {})) {
    Read();
  }

  void Read() {
    while (const auto delivery = subscription->Next()) {
      if (delivery->snapshot_start) picture.clear();
      for (const TrackUpdate& update : delivery->Decode().updates) {
        updates.push_back(update);
        picture[update.track_id] = update;
        if (update.status == TrackStatus::kDeleted) picture.erase(update.track_id);
      }
      for (const std::uint64_t id : delivery->left_track_ids) left += picture.erase(id);
      snapshots += delivery->snapshot_start ? 1 : 0;
      conflated |= delivery->conflated;
      cursor = delivery->cursor;
    }
  }

  std::unique_ptr<server::Subscription> subscription;
  std::vector<TrackUpdate> updates;
  std::map<std::uint64_t, TrackUpdate> picture;
  std::size_t left = 0;
  int snapshots = 0;
  bool conflated = false;
  std::optional<server::Cursor> cursor;
};

inline auto IsRefused(server::Refusal::Kind kind, const std::string& words) {
  using server::Refusal;
  return testing::Throws<Refusal>(
      testing::AllOf(testing::Property(&Refusal::kind, kind),
                     testing::Property(&Refusal::what, testing::HasSubstr(words))));
}

}  // namespace radartrack::test
