#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/input/admission.h"
#include "radartrack/server/scenes/publishing/publisher.h"
#include "radartrack/server/scenes/scene.h"
#include "radartrack/server/scenes/scene_journal.h"
#include "radartrack/server/scenes/ticks/ticker.h"

namespace radartrack::server {

// What a server's scenes share.
struct SceneResources {
  ThreadPool& pool;
  const StallWatch& stalls;
  std::shared_ptr<MemoryBudget> memory;
  std::size_t backlog_bytes = 0;
  std::function<bool()> in_touch;  // Whether the server would know of a successor.
};

// Runs one scene: on its strand, each batch is admitted, stored, applied and reported.
//
// The strand takes all that is queued and fits in memory, stores it in one commit, and only then
// applies it. So nothing is published or acknowledged that a crash could take back, and a batch
// that is refused changes nothing. With no input and no tick due, the strand does not run.
class SceneRunner : public Scene, public std::enable_shared_from_this<SceneRunner> {
 public:
  static constexpr std::string_view kOutOfMemory = "it needs more memory than the server has";

  // Ends the work of a scene that has been hurried.
  struct Interruption : std::exception {};

  SceneRunner(std::string name, std::uint64_t epoch, SceneConfig config,
              const SceneResources& resources);

  // Either of these, before Start, makes it a stored scene. They throw std::runtime_error, or
  // std::bad_alloc if it does not fit.
  void CreateIn(const std::shared_ptr<SceneStore>& store);
  void RecoverFrom(std::shared_ptr<SceneStore> store, std::int64_t id);
  // Frees its memory, and refuses all but Delete from here on. Its recording is left whole. For the
  // strand, or before Start.
  void SetAside(std::string_view cause);
  void Start();
  // Does what is not urgent, and falls due with time alone. Call it often, from any thread.
  void Tend();

  // Leaves it a moment to finish its work, after which it gives up even a batch or its recovery.
  // What it had stored is tracked again when it next runs.
  void Hurry();
  // Both hurry it, answer what is queued and end the subscribers. Stop leaves a checkpoint. Delete
  // removes the recording, or throws Refusal and leaves the scene running.
  void Stop(const Refusal& reason);
  void Delete();

  const std::string& name() const override { return name_; }
  SceneReport Report() const override;
  SceneConfig Config() const override { return board_.Config(); }
  void Submit(Batch batch, std::shared_ptr<Producer> producer) override;
  bool HasRoom() const override { return queue_.HasRoom(); }
  bool Offer(std::vector<Input> inputs) override;
  std::unique_ptr<Subscription> Subscribe(SubscriptionOptions options,
                                          std::function<void()> on_ready) override;
  std::unique_ptr<Subscription> SubscribeEvents(const EventOptions& options,
                                                std::function<void()> on_ready) override;
  v1::GetHistoryResponse GetHistory(const v1::GetHistoryRequest& request) const override;
  Page ListTracks(TrackFilter filter, std::uint64_t first_track_id, std::size_t size) override;
  void Reconfigure(const SceneConfig& config) override;
  void Adjust(const SceneConfig& config) override;
  Labels SetLabels(const v1::SetLabelsRequest& change) override;

 private:
  SceneOutput Output();
  void RequireCurrent(const std::optional<Cursor>& cursor, std::uint64_t latest);
  bool IsOverdue() const { return Clock::now() > give_up_at_.load(); }
  void Enqueue(QueuedBatch queued);

  // The rest are for the strand.
  // Sets the scene aside if `change` throws, since its state may then be half changed.
  void Guard(const std::function<void()>& change);
  void Close(const Refusal& reason);
  void ChangeConfig(recording::RecordKind kind, const SceneConfig& config);
  // Throws Refusal if the scene is closed, or the record cannot be stored.
  void Record(recording::RecordKind kind, std::string_view body);
  void RefreshReport();
  std::string Checkpoint() const;

  void Drain();
  void ApplyGroup(std::deque<QueuedBatch>& waiting);
  void Finish(const QueuedBatch& queued);
  void ApplyTick(const ClockTick& tick);
  void SetAlarm();

  const std::string name_;
  ThreadPool& pool_;
  const std::function<bool()> in_touch_;
  std::atomic<Clock::time_point> give_up_at_ = Clock::time_point::max();
  std::atomic<Clock::time_point> doubted_until_ = Clock::time_point::min();
  const std::shared_ptr<Publisher> publisher_;
  const std::shared_ptr<History> history_;
  InputQueue queue_;
  ReportBoard board_;
  Strand strand_;

  // These belong to the strand.
  std::optional<SceneState> state_;  // None once it is set aside, stopped or deleted.
  SceneJournal journal_;
  SceneMemory memory_;
  Admission admission_;
  Ticker ticker_;
  Clock::time_point alarm_ = Clock::time_point::max();
  std::optional<Refusal> closed_;
};

}  // namespace radartrack::server
