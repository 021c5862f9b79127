#include "radartrack/server/scenes/scene_runner.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/history/event_subscriber.h"
#include "radartrack/server/scenes/history/history_query.h"
#include "radartrack/server/scenes/publishing/subscriber.h"
#include "radartrack/server/scenes/publishing/track_page.h"
#include "radartrack/server/scenes/scene_log.h"

namespace radartrack::server {
namespace {

// For what is queued, once a scene is to stop or be deleted.
constexpr std::chrono::seconds kTimeToFinish{2};
// A server that has been succeeded hears of it well within this.
constexpr std::chrono::seconds kTimeToHearOfSuccessor{3};

Publisher::Dispatch DispatchOn(ThreadPool& pool) {
  return [&pool](Clock::time_point time, std::function<void()> wake) {
    if (time <= Clock::now()) return pool.Post(std::move(wake));
    pool.PostAt(time, [&pool, wake = std::move(wake)] { pool.Post(wake); });
  };
}

}  // namespace

SceneRunner::SceneRunner(std::string name, std::uint64_t epoch, SceneConfig config,
                         const SceneResources& resources)
    : name_(std::move(name)),
      pool_(resources.pool),
      in_touch_(resources.in_touch),
      publisher_(std::make_shared<Publisher>(epoch, resources.backlog_bytes, resources.memory,
                                             DispatchOn(pool_))),
      history_(
          std::make_shared<History>(resources.memory, std::bind_front(&ThreadPool::Post, &pool_))),
      queue_(resources.memory),
      strand_(pool_),
      state_(std::in_place, std::move(config), Output()),
      journal_([this] { return Checkpoint(); }, *history_),
      memory_(resources.memory),
      admission_(name_, queue_, memory_, board_),
      ticker_(resources.stalls, board_.status(), std::bind_front(&SceneRunner::ApplyTick, this)) {}

void SceneRunner::CreateIn(const std::shared_ptr<SceneStore>& store) {
  RecoverFrom(store, store->CreateScene(name_, publisher_->epoch(), Checkpoint()));
}

void SceneRunner::RecoverFrom(std::shared_ptr<SceneStore> store, std::int64_t id) {
  Journal& stored = journal_.Open(std::move(store), id);
  Footprint& footprint = memory_.footprint();
  memory_.RequireToRecover(Footprint::BytesToRestore(stored.LargestCheckpointToRecover()));
  stored.Recover([&](recording::Record record) {
    using enum recording::RecordKind;
    if (record.kind == kConfig || record.kind == kCheckpoint) footprint = Footprint(true);
    state_->Replay(std::move(record));
    footprint.Observe(state_->tracker().Status());
    memory_.RequireToRecover(footprint.BytesWith());
    memory_.Settle(true);
  });
  journal_.NoteDeadline();
}

void SceneRunner::SetAside(std::string_view cause) {
  state_.reset();
  publisher_->Restore(0, {});
  const std::string reason = ValidUtf8(cause);
  const std::string message = fmt::format(
      "scene {:?} is set aside: {}. {}", name_, reason,
      journal_.stored()
          ? "Its recording is kept whole: restart with the cause removed, or delete the scene"
          : "Delete the scene to use its name again");
  LogError(message);
  journal_.KeepWhole();
  Close({Refusal::Kind::kSetAside, message});
  memory_.Settle(false);
  board_.Change([&](SceneReport& report) {
    report.status = {};
    report.set_aside = reason;
  });
}

void SceneRunner::Start() {
  if (closed_) return;
  board_.Post(state_->tracker().config());
  RefreshReport();
  if (!state_->live() && !state_->held()) return;
  strand_.Call([this] {
    ticker_.Resume(*state_);
    SetAlarm();
  });
}

void SceneRunner::Tend() {
  publisher_->Tend();
  history_->Tend();
  if (!journal_.TakeOverdue(Clock::now())) return;
  strand_.Post([self = shared_from_this()] {
    if (!self->closed_) self->Guard([&] { self->journal_.CheckpointIfDue(); });
  });
}

void SceneRunner::Hurry() {
  Clock::time_point never = Clock::time_point::max();
  give_up_at_.compare_exchange_strong(never, Clock::now() + kTimeToFinish);
}

void SceneRunner::Stop(const Refusal& reason) {
  Hurry();
  strand_.Call([&] {
    Drain();
    Close(reason);
    if (state_) journal_.CheckpointIfChanged();
    state_.reset();
    memory_.Settle(false);
  });
}

void SceneRunner::Delete() {
  Hurry();
  strand_.Call([this] {
    Drain();
    give_up_at_ = Clock::time_point::max();
    if (closed_ && closed_->kind() == Refusal::Kind::kNotFound) throw Refusal(*closed_);
    journal_.Delete();
    Close({Refusal::Kind::kNotFound, fmt::format("scene {:?} was deleted", name_)});
    state_.reset();
    memory_.Settle(false);
  });
}

SceneReport SceneRunner::Report() const {
  SceneReport report = board_.Report();
  report.name = name_;
  report.queued_inputs = queue_.inputs();
  publisher_->Describe(report);
  return report;
}

void SceneRunner::Submit(Batch batch, std::shared_ptr<Producer> producer) {
  Enqueue({std::move(batch), std::move(producer)});
}

bool SceneRunner::Offer(std::vector<Input> inputs) {
  const bool has_room = queue_.HasRoomToOffer(inputs.size());
  has_room ? Enqueue({MakeBatch(std::move(inputs))}) : admission_.Drop(inputs);
  return has_room;
}

std::unique_ptr<Subscription> SceneRunner::Subscribe(SubscriptionOptions options,
                                                     std::function<void()> on_ready) {
  RequireCurrent(options.resume_from, publisher_->sequence());
  return std::make_unique<Subscriber>(publisher_, std::move(options), std::move(on_ready));
}

std::unique_ptr<Subscription> SceneRunner::SubscribeEvents(const EventOptions& options,
                                                           std::function<void()> on_ready) {
  RequireCurrent(options.resume_from, history_->last_event());
  return SubscribeToEvents(history_, publisher_->epoch(), options, std::move(on_ready));
}

v1::GetHistoryResponse SceneRunner::GetHistory(const v1::GetHistoryRequest& request) const {
  return QueryHistory(*history_, request);
}

Scene::Page SceneRunner::ListTracks(TrackFilter filter, std::uint64_t first_track_id,
                                    std::size_t size) {
  return CutPage(publisher_->Snapshot().updates, Selection(std::move(filter)), first_track_id,
                 size);
}

void SceneRunner::Reconfigure(const SceneConfig& config) {
  CheckConfig(config);
  strand_.Call([&] {
    Drain();
    ChangeConfig(recording::RecordKind::kConfig, config);
    ticker_.Reset();
  });
  LogInfo(fmt::format("scene {:?} was reconfigured", name_));
}

void SceneRunner::Adjust(const SceneConfig& config) {
  CheckConfig(config);
  strand_.Call([&] {
    Drain();
    if (state_) CheckAdjustment(state_->tracker(), config);
    ChangeConfig(recording::RecordKind::kAdjustment, config);
    SetAlarm();
  });
  LogInfo(fmt::format("scene {:?} was adjusted", name_));
}

Labels SceneRunner::SetLabels(const v1::SetLabelsRequest& change) {
  Labels labels;
  strand_.Call([&] {
    Drain();
    if (closed_) throw Refusal(*closed_);
    if (!publisher_->LatestOf(change.track_id())) {
      throw Refusal(Refusal::Kind::kNotFound,
                    fmt::format("scene {:?} has no track {} now", name_, change.track_id()));
    }
    labels = state_->labels().After(change);
    const Labels* const before = state_->labels().Find(change.track_id());
    if (before != nullptr ? *before == labels : labels.empty()) return;
    v1::SetLabelsRequest outcome;
    outcome.set_track_id(change.track_id());
    outcome.mutable_labels()->insert(labels.begin(), labels.end());
    Record(recording::RecordKind::kLabels, outcome.SerializeAsString());
    Guard([&] {
      state_->Relabel(change.track_id(), labels);
      RefreshReport();
      journal_.CheckpointIfDue();
    });
    if (closed_) throw Refusal(*closed_);
  });
  return labels;
}

SceneOutput SceneRunner::Output() {
  return {.publish =
              [this](std::shared_ptr<const Publication> publication, bool wake) {
                history_->Add(publication);
                publisher_->Publish(std::move(publication), wake);
              },
          .restore =
              [this](HistoryMark mark, const std::vector<EncodedUpdate>& picture) {
                history_->Restart(mark);
                publisher_->Restore(mark.update, picture);
              },
          .latest_of = std::bind_front(&Publisher::LatestOf, publisher_.get()),
          .raise = [this](std::span<const SceneEvent> events) { history_->Add(events); },
          .notify = [this](const Notice& notice) { LogNotice(name_, notice); },
          .interrupt =
              [this] {
                if (IsOverdue()) throw Interruption();
              }};
}

// A cursor that lies ahead is from a successor, which has what comes after. If there proves to be
// none, then the log has lost its end, and the cursor is as good as any other that cannot be met.
void SceneRunner::RequireCurrent(const std::optional<Cursor>& cursor, std::uint64_t latest) {
  if (!journal_.shared() || !cursor || cursor->epoch != publisher_->epoch() ||
      cursor->sequence <= latest)
    return;
  const Clock::time_point now = Clock::now();
  if (!in_touch_() || now > doubted_until_.load() + 10 * kTimeToHearOfSuccessor)
    doubted_until_ = now + kTimeToHearOfSuccessor;
  if (now < doubted_until_.load())
    throw Refusal(Refusal::Kind::kUnavailable, "this server is behind the subscriber's cursor");
}

void SceneRunner::Enqueue(QueuedBatch queued) {
  if (queue_.Push(std::move(queued))) strand_.Post([self = shared_from_this()] { self->Drain(); });
}

void SceneRunner::Guard(const std::function<void()>& change) {
  try {
    change();
  } catch (const Interruption&) {
    LogInfo(fmt::format("scene {:?} was stopped within a batch", name_));
    state_.reset();
    Close({Refusal::Kind::kUnavailable, "the scene was stopped before it had finished the batch"});
  } catch (const std::bad_alloc&) {
    SetAside(kOutOfMemory);
  } catch (const std::exception& error) {
    SetAside(error.what());
  }
}

void SceneRunner::Close(const Refusal& reason) {
  closed_ = reason;
  publisher_->Close(reason);
  history_->Close(reason);
}

void SceneRunner::ChangeConfig(recording::RecordKind kind, const SceneConfig& config) {
  Record(kind, recording::EncodeConfig(config));
  const bool afresh = kind == recording::RecordKind::kConfig;
  Guard([&] { afresh ? state_->Reconfigure(config) : state_->Adjust(config); });
  if (closed_) throw Refusal(*closed_);
  if (afresh) memory_.footprint() = Footprint(journal_.stored());
  RefreshReport();
  memory_.Settle(true);
  board_.Post(config);
}

void SceneRunner::Record(recording::RecordKind kind, std::string_view body) {
  if (closed_) throw Refusal(*closed_);
  journal_.Record(kind, std::array{body});
}

void SceneRunner::RefreshReport() {
  SceneStatus status = state_->tracker().Status();
  memory_.footprint().Observe(status);
  board_.Post(std::move(status), state_->update_sequence());
}

std::string SceneRunner::Checkpoint() const {
  return state_->Checkpoint(publisher_->Snapshot().updates);
}

void SceneRunner::Drain() {
  for (std::deque<QueuedBatch> waiting = queue_.TakeAll(); !waiting.empty();) {
    Guard([&] {
      try {
        ApplyGroup(waiting);
      } catch (const Refusal& refusal) {
        // A want of memory refuses only the first batch. Any other refusal holds for them all.
        if (refusal.kind() == Refusal::Kind::kLimit)
          return admission_.RejectFirst(waiting, refusal);
        while (!waiting.empty()) admission_.RejectFirst(waiting, refusal);
        if (!closed_) ticker_.ExcuseSilence(*state_);
      }
    });
    memory_.Settle(state_.has_value());
  }
  SetAlarm();
}

void SceneRunner::ApplyGroup(std::deque<QueuedBatch>& waiting) {
  if (closed_) throw Refusal(*closed_);
  if (IsOverdue()) throw Refusal(Refusal::Kind::kUnavailable, "the scene is being stopped");
  std::size_t count = admission_.Admit(waiting, state_->producers(), journal_.MaxGroupBytes());
  std::vector<std::string_view> bodies;
  bool live = false;
  for (std::size_t i = 0; i < count; ++i) {
    if (!waiting[i].duplicate) bodies.push_back(waiting[i].batch.encoded);
    live |= !waiting[i].batch.recorded;
  }
  if (live) ticker_.HoldIfOwed(*state_, waiting.front().arrival, !queue_.HasRoom());
  journal_.Record(recording::RecordKind::kBatch, bodies);
  for (; count > 0; --count) {
    Finish(waiting.front());
    waiting.pop_front();
  }
  journal_.CheckpointIfDue();
}

void SceneRunner::Finish(const QueuedBatch& queued) {
  const Batch& batch = queued.batch;
  v1::IngestResponse acknowledgement;
  if (queued.duplicate) {
    acknowledgement.set_sequence(batch.sequence);
    acknowledgement.set_duplicate(true);
    acknowledgement.set_update_sequence(state_->update_sequence());
  } else {
    acknowledgement = state_->Apply(batch, /*backlog=*/queue_.inputs() > batch.inputs.size());
    RefreshReport();
    LogRejections(name_, acknowledgement);
  }
  const Clock::time_point now = Clock::now();
  ticker_.Hear(*state_, batch, acknowledgement, now);
  queue_.Release(batch);
  board_.Change([&](SceneReport& report) {
    if (queued.duplicate) ++report.duplicate_batches;
    report.latency.Add(std::chrono::duration<double>(now - queued.arrival).count());
  });
  if (queued.producer) queued.producer->Acknowledge(acknowledgement);
}

void SceneRunner::ApplyTick(const ClockTick& tick) {
  const Batch batch = MakeBatch({tick});
  Record(recording::RecordKind::kBatch, batch.encoded);
  state_->Apply(batch);
  RefreshReport();
}

// An alarm that proves early is set again, so a busy scene sets one a second and not one a batch.
void SceneRunner::SetAlarm() {
  const auto due = closed_ ? std::nullopt : ticker_.NextDue();
  if (!due || *due >= alarm_) return;
  alarm_ = *due;
  pool_.PostAt(alarm_, [time = alarm_, weak = weak_from_this()] {
    const auto self = weak.lock();
    if (!self) return;
    self->strand_.Post([time, self] {
      if (time != self->alarm_) return;
      self->Drain();
      if (!self->closed_) self->Guard([&] { self->ticker_.TickIfDue(*self->state_); });
      self->memory_.Settle(self->state_.has_value());
      self->alarm_ = Clock::time_point::max();
      self->SetAlarm();
    });
  });
}

}  // namespace radartrack::server
