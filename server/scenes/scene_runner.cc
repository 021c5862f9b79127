#include "radartrack/server/scenes/scene_runner.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/publishing/subscriber.h"
#include "radartrack/server/scenes/publishing/track_page.h"

namespace radartrack::server {
namespace {

// The queue's room, in inputs. Sources that cannot wait get twice as much, so that a producer
// which fills it does not make them lose.
constexpr std::size_t kQueueRoom = 50'000;
constexpr std::chrono::milliseconds kTendingPeriod{50};
// After the process has stood still this long, input may be waiting in its sockets.
constexpr std::chrono::seconds kStall{1};

// Bytes count too, because a batch of few inputs can hold long text.
std::size_t LoadOf(const Batch& batch) {
  return 1 + std::max(batch.inputs.size(), batch.encoded.size() / sizeof(Input));
}

void LogNotice(std::string_view scene, const Notice& notice) {
  const std::string message = fmt::format("scene {:?}: {}", scene, notice.message);
  if (notice.kind == Notice::Kind::kSensorDiscovered) return LogInfo(message);
  LogWarning(fmt::format("notice {} {}", static_cast<int>(notice.kind), scene), message);
}

void LogRejections(std::string_view scene, const v1::IngestResponse& acknowledgement) {
  if (acknowledgement.rejections().empty()) return;
  LogWarning(
      fmt::format("rejection {}", scene),
      fmt::format("scene {:?}: {} of a batch's inputs rejected; the first: {}", scene,
                  acknowledgement.rejections_size(), acknowledgement.rejections(0).message()));
}

// A source that sends only nonsense is as good as silent. Late plots do count: their producer may
// be going on from an old clock, which more ticks would leave ever further behind.
bool ShowsLife(const Batch& batch, const v1::IngestResponse& acknowledgement) {
  const auto& rejections = acknowledgement.rejections();
  return std::ssize(batch.inputs) > rejections.size() ||
         std::ranges::any_of(rejections, [](const v1::Rejection& rejection) {
           return rejection.cause() == v1::REJECTION_CAUSE_LATE;
         });
}

}  // namespace

SceneRunner::SceneRunner(std::string name, std::uint64_t epoch, SceneConfig config,
                         ThreadPool& pool, std::size_t backlog_bytes)
    : name_(std::move(name)),
      publisher_(std::make_shared<Publisher>(
          epoch, backlog_bytes,
          [&pool](std::function<void()> wake) { pool.Post(std::move(wake)); })),
      strand_(pool),
      state_(std::move(config), *publisher_,
             [this](const Notice& notice) { LogNotice(name_, notice); }),
      report_{.name = name_} {}

void SceneRunner::CreateIn(Store& store) {
  RecoverFrom(store, store.CreateScene(name_, publisher_->epoch(), state_.Checkpoint()));
}

void SceneRunner::RecoverFrom(Store& store, std::int64_t id) {
  journal_.emplace(store, id);
  journal_->Recover([this](recording::Record record) { state_.Replay(std::move(record)); });
}

void SceneRunner::Start() {
  config_ = state_.tracker().config();
  RefreshReport();
  ExcuseSilence();
  strand_.Repeat(kTendingPeriod, [self = shared_from_this()] { return self->Tend(); });
}

void SceneRunner::Stop() {
  strand_.Call([this] {
    Drain();
    Close(Refusal::Stopping());
    if (journal_ && journal_->ahead_of_checkpoint()) {
      journal_->AppendCheckpoint(state_.Checkpoint());
    }
  });
}

void SceneRunner::Delete() {
  strand_.Call([this] {
    Drain();
    if (journal_) RefuseIfNotStored([this] { journal_->Delete(); });
    Close({Refusal::Kind::kNotFound, fmt::format("scene {:?} was deleted", name_)});
  });
}

SceneReport SceneRunner::Report() const {
  std::unique_lock lock(mutex_);
  SceneReport report = report_;
  lock.unlock();
  publisher_->Describe(report);
  return report;
}

SceneConfig SceneRunner::Config() const {
  const std::scoped_lock lock(mutex_);
  return config_;
}

void SceneRunner::Submit(Batch batch, std::shared_ptr<Producer> producer) {
  Enqueue({std::move(batch), std::move(producer), Clock::now()});
}

bool SceneRunner::HasRoom() const { return load_ < kQueueRoom; }

bool SceneRunner::Offer(std::vector<Input> inputs) {
  static_assert(2 * kQueueRoom <= kMaxBatchInputs);
  if (load_ + inputs.size() > 2 * kQueueRoom) {
    const std::scoped_lock lock(mutex_);
    report_.plots_dropped += CountPlots(inputs);
    return false;
  }
  Enqueue({MakeBatch(std::move(inputs)), nullptr, Clock::now()});
  return true;
}

std::unique_ptr<Subscription> SceneRunner::Subscribe(SubscriptionOptions options,
                                                     std::function<void()> on_ready) {
  return std::make_unique<Subscriber>(publisher_, std::move(options), std::move(on_ready));
}

Scene::Page SceneRunner::ListTracks(TrackFilter filter, std::uint64_t first_track_id,
                                    std::size_t size) {
  return CutPage(publisher_->Snapshot().updates, Selection(std::move(filter)), first_track_id,
                 size);
}

void SceneRunner::Reconfigure(const SceneConfig& config) {
  CheckConfig(config);
  const std::string encoded = recording::EncodeConfig(config);
  strand_.Call([&] {
    Drain();
    Record(recording::RecordKind::kConfig, std::array<std::string_view, 1>{encoded});
    state_.Reconfigure(config);
    idle_clock_.Stop();
    RefreshReport();
    const std::scoped_lock lock(mutex_);
    config_ = config;
  });
  LogInfo(fmt::format("scene {:?} was reconfigured", name_));
}

void SceneRunner::Enqueue(Job job) {
  load_ += LoadOf(job.batch);
  const std::scoped_lock lock(mutex_);
  report_.queued_inputs += job.batch.inputs.size();
  queue_.push_back(std::move(job));
  if (queue_.size() == 1) strand_.Post([self = shared_from_this()] { self->Drain(); });
}

void SceneRunner::Drain() {
  std::vector<Job> group;
  {
    const std::scoped_lock lock(mutex_);
    group.swap(queue_);
  }
  std::optional<Refusal> failure;
  try {
    StoreGroup(group);
  } catch (const Refusal& refusal) {
    failure = refusal;
    ExcuseSilence();
  }
  for (const Job& job : group) {
    if (failure || (job.producer && job.producer->refused_)) {
      Reject(job,
             failure.value_or(Refusal(Refusal::Kind::kStorage, "an earlier batch was refused")));
    } else {
      Finish(job);
    }
  }
  if (!failure && journal_ && journal_->CheckpointDue()) {
    journal_->AppendCheckpoint(state_.Checkpoint());
  }
}

void SceneRunner::StoreGroup(std::span<Job> group) {
  std::vector<std::string_view> bodies;
  std::map<std::string_view, std::uint64_t> last_in_group;
  for (Job& job : group) {
    if (job.producer && job.producer->refused_) continue;
    if (const std::string& id = job.batch.producer_id; !id.empty()) {
      std::uint64_t& last =
          last_in_group.try_emplace(id, state_.producers().LastOf(id)).first->second;
      job.duplicate = job.batch.sequence <= last;
      last = std::max(last, job.batch.sequence);
    }
    if (!job.duplicate) bodies.push_back(job.batch.encoded);
  }
  Record(recording::RecordKind::kBatch, bodies);
}

void SceneRunner::Finish(const Job& job) {
  v1::IngestResponse acknowledgement;
  if (job.duplicate) {
    acknowledgement.set_sequence(job.batch.sequence);
    acknowledgement.set_duplicate(true);
    acknowledgement.set_update_sequence(state_.update_sequence());
  } else {
    acknowledgement = state_.Apply(job.batch);
    RefreshReport();
    LogRejections(name_, acknowledgement);
  }
  const Clock::time_point now = Clock::now();
  if (!state_.live()) {
    idle_clock_.Stop();
  } else if (ShowsLife(job.batch, acknowledgement)) {
    idle_clock_.Hear(now, job.batch.inputs, report_.status);
  }
  load_ -= LoadOf(job.batch);
  {
    const std::scoped_lock lock(mutex_);
    report_.queued_inputs -= job.batch.inputs.size();
    if (job.duplicate) ++report_.duplicate_batches;
    report_.latency.Add(std::chrono::duration<double>(now - job.arrival).count());
  }
  if (job.producer) job.producer->Acknowledge(acknowledgement);
}

void SceneRunner::Reject(const Job& job, const Refusal& refusal) {
  load_ -= LoadOf(job.batch);
  {
    const std::scoped_lock lock(mutex_);
    report_.queued_inputs -= job.batch.inputs.size();
    if (!job.producer) report_.plots_dropped += CountPlots(job.batch.inputs);
  }
  if (!job.producer) return;
  job.producer->refused_ = true;
  job.producer->Refuse(refusal);
}

// Throws Refusal if the scene is closed, or the records cannot be stored.
void SceneRunner::Record(recording::RecordKind kind, std::span<const std::string_view> bodies) {
  if (closed_) throw Refusal(*closed_);
  if (journal_ && !bodies.empty()) RefuseIfNotStored([&] { journal_->Append(kind, bodies); });
}

bool SceneRunner::Tend() {
  if (closed_) return false;
  Drain();
  publisher_->Tend();
  const Clock::time_point now = Clock::now();
  if (const auto tick = idle_clock_.Poll(now, report_.status)) {
    now - tended_ < kStall ? Tick(*tick) : ExcuseSilence();
  }
  tended_ = Clock::now();
  return true;
}

void SceneRunner::Tick(const ClockTick& tick) {
  const Batch batch = MakeBatch({tick});
  try {
    Record(recording::RecordKind::kBatch, std::array<std::string_view, 1>{batch.encoded});
  } catch (const Refusal&) {
    return ExcuseSilence();
  }
  state_.Apply(batch);
  RefreshReport();
}

void SceneRunner::ExcuseSilence() {
  if (state_.live()) idle_clock_.Resume(Clock::now(), report_.status);
}

void SceneRunner::Close(const Refusal& reason) {
  closed_ = reason;
  publisher_->Close(reason);
}

void SceneRunner::RefreshReport() {
  SceneStatus status = state_.tracker().Status();
  const std::scoped_lock lock(mutex_);
  report_.most_plots_accepted =
      std::max(report_.most_plots_accepted, status.counters.plots_accepted);
  report_.status = std::move(status);
  report_.update_sequence = state_.update_sequence();
}

}  // namespace radartrack::server
