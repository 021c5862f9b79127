#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/idle_clock.h"
#include "radartrack/server/scenes/publishing/publisher.h"
#include "radartrack/server/scenes/scene.h"
#include "radartrack/server/scenes/scene_state.h"
#include "radartrack/server/storage/journal.h"

namespace radartrack::server {

// A scene's queue and strand.
//
// The strand takes all that is queued, stores it in one commit, and only then applies it. So
// nothing is published or acknowledged that a crash could take back, and a batch that cannot be
// stored changes nothing.
class SceneRunner : public Scene, public std::enable_shared_from_this<SceneRunner> {
 public:
  SceneRunner(std::string name, std::uint64_t epoch, SceneConfig config, ThreadPool& pool,
              std::size_t backlog_bytes);

  // Either of these, before Start, makes it a stored scene.
  // They throw std::runtime_error.
  void CreateIn(Store& store);
  void RecoverFrom(Store& store, std::int64_t id);
  void Start();

  // Both answer what is queued and end the subscribers. Stop leaves a checkpoint. Delete removes
  // the recording, or throws Refusal and leaves the scene running.
  void Stop();
  void Delete();

  const std::string& name() const override { return name_; }
  SceneReport Report() const override;
  SceneConfig Config() const override;
  void Submit(Batch batch, std::shared_ptr<Producer> producer) override;
  bool HasRoom() const override;
  bool Offer(std::vector<Input> inputs) override;
  std::unique_ptr<Subscription> Subscribe(SubscriptionOptions options,
                                          std::function<void()> on_ready) override;
  Page ListTracks(TrackFilter filter, std::uint64_t first_track_id, std::size_t size) override;
  void Reconfigure(const SceneConfig& config) override;

 private:
  struct Job {
    Batch batch;
    std::shared_ptr<Producer> producer;  // Null for inputs that were offered.
    Clock::time_point arrival;
    bool duplicate = false;
  };

  void Enqueue(Job job);

  // On the strand.
  void Drain();
  void StoreGroup(std::span<Job> group);
  void Finish(const Job& job);
  void Reject(const Job& job, const Refusal& refusal);
  void Record(recording::RecordKind kind, std::span<const std::string_view> bodies);
  bool Tend();
  void Tick(const ClockTick& tick);
  void ExcuseSilence();
  void Close(const Refusal& reason);
  void RefreshReport();

  const std::string name_;
  const std::shared_ptr<Publisher> publisher_;
  Strand strand_;

  // The strand's own.
  SceneState state_;
  std::optional<Journal> journal_;
  IdleClock idle_clock_;
  Clock::time_point tended_ = Clock::now();
  std::optional<Refusal> closed_;

  std::atomic<std::size_t> load_ = 0;  // Of the jobs that are not yet answered.
  mutable std::mutex mutex_;
  std::vector<Job> queue_;
  SceneReport report_;  // Only the strand writes its status, so the strand may read that freely.
  SceneConfig config_;
};

}  // namespace radartrack::server
