#include "radartrack/server/cluster/tenure.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

// A server that was frozen or cut off takes a few heartbeats to learn that it lost its share.
constexpr std::chrono::seconds kPauseAfterLoss{1};
constexpr std::chrono::milliseconds kPauseAfterOutage{200};
constexpr std::chrono::seconds kPauseAfterDamage{10};
constexpr std::chrono::seconds kTrimPeriod{2};
constexpr std::chrono::seconds kCheckPeriod{5};
// For a live predecessor to notice, and then to write its checkpoints.
constexpr std::chrono::seconds kNoticeTime{2};
constexpr std::chrono::seconds kHandOverTime{15};

}  // namespace

void Tenure::Steer(Assignment assignment) {
  if (busy_) return;
  const Roster::Time now = Roster::Time::clock::now();
  if (assignment != Assignment::kMine) waiting_since_.reset();
  if (store_ && (store_->fenced() || resources_.roster.LatestTerm(partition_) > store_->term())) {
    store_->Close();
    next_claim_ = now + kPauseAfterLoss;
    return Run(&Tenure::HandOver);
  }
  if (store_ && assignment == Assignment::kOthers) return Run(&Tenure::HandOver);
  if (now > resources_.roster.InTouchUntil()) return;
  if (store_ && !store_->IsClosed()) {
    if (trimmer_ && now >= next_trim_ && trimmer_->Due()) return Run(&Tenure::Trim);
    if (now >= next_check_ && store_->scene_count() > 0) Run(&Tenure::CheckEnd);
  } else if (assignment == Assignment::kMine && now >= next_claim_ && PredecessorIsDone(now)) {
    waiting_since_.reset();
    Run(&Tenure::TakeOver);
  }
}

void Tenure::Describe(ServerReport& report) const {
  const std::scoped_lock lock(mutex_);
  if (!store_) return;
  ServerReport::Partition& held = *report.add_partitions();
  held.set_number(partition_);
  held.set_term(store_->term());
  held.set_serving(serving_);
  held.set_read_only(serving_ && store_->IsClosed());
  held.set_lag_messages(serving_ ? 0 : store_->lag_messages());
  for (const recording::StoredScene& scene : store_->ListScenes()) held.add_scenes(scene.name);
  if (!serving_) return;
  for (const SceneReport& scene : resources_.scenes.Reports(partition_)) {
    held.set_queued_inputs(held.queued_inputs() + scene.queued_inputs);
    if (scene.has_tracks()) held.add_busy_scenes(scene.name);
  }
}

// Waiting is not needed for safety. But a checkpoint at the very end lets another release go on
// from exactly the state that this one published.
bool Tenure::PredecessorIsDone(Roster::Time now) {
  const auto claim = resources_.roster.OthersClaim(partition_);
  if (!claim) return true;
  const Roster::Time since = waiting_since_.value_or(now);
  waiting_since_ = since;
  return now - since > (claim->serving() ? kNoticeTime : kHandOverTime);
}

void Tenure::Run(void (Tenure::*step)()) {
  busy_ = true;
  strand_.Post([this, step, on_change = resources_.on_change] {
    std::invoke(step, *this);
    busy_ = false;
    on_change();
  });
}

// Scenes whose store has failed go on giving their last picture, until the new claim is made.
void Tenure::TakeOver() {
  const auto give_up = [this](Roster::Time::duration pause) {
    next_claim_ = Roster::Time::clock::now() + pause;
    if (!serving_) Show(nullptr, false);
  };
  const std::string name = resources_.connection->Name(partition_);
  const auto fail = [&](const std::exception& error, bool may_pass) {
    const std::string message = fmt::format("cannot take over {}: {}", name, error.what());
    may_pass ? LogWarning("take-over", message) : LogError(message);
    give_up(may_pass ? kPauseAfterOutage : kPauseAfterDamage);
  };
  if (serving_) {
    known_end_ = store_->end();
    known_scenes_ = store_->ListScenes();
  }
  try {
    const auto store =
        std::make_shared<KafkaStore>(resources_.connection, partition_, resources_.retention);
    resources_.roster.NoteClaim(partition_, store->term());
    Show(store, false);
    resources_.scenes.Release(partition_);
    if (store->CatchUp(known_end_)) ReportLoss(*store);
    known_end_ = 0;
    resources_.scenes.faults().Set({"kafka-write"});
    resources_.scenes.Adopt(partition_, resources_.connection->partitions(), store);
    trimmer_.emplace(*resources_.connection, partition_, *store);
    next_trim_ = Roster::Time::clock::now() + kTrimPeriod;
    Show(store, true);
    if (store->scene_count() > 0) LogInfo("this server now owns " + name);
  } catch (const cluster::Incompatible& error) {
    resources_.on_incompatible(error.what());
    give_up(kPauseAfterDamage);
  } catch (const cluster::Denied& error) {
    resources_.scenes.faults().Set({"kafka-write", error.what(), true});
    give_up(kPauseAfterLoss);
  } catch (const cluster::Outage& error) {
    fail(error, /*may_pass=*/true);
  } catch (const Refusal& refusal) {
    fail(refusal, refusal.kind() == Refusal::Kind::kUnavailable);
  } catch (const std::exception& error) {
    fail(error, /*may_pass=*/false);
  }
}

void Tenure::ReportLoss(const KafkaStore& store) const {
  const std::vector<recording::StoredScene> kept = store.ListScenes();
  LogError("Kafka has lost the end of " + store.place());
  for (const recording::StoredScene& scene : kept)
    LogError(
        fmt::format("scene {:?} may have lost acknowledged plots, and goes on from what Kafka has",
                    scene.name));
  for (const recording::StoredScene& scene : known_scenes_) {
    if (std::ranges::count(kept, scene.name, &recording::StoredScene::name) == 0)
      LogError(fmt::format("scene {:?} is lost, since Kafka has nothing of it", scene.name));
  }
}

// A write would show that the log has lost its end, but a quiet partition makes none.
void Tenure::CheckEnd() {
  try {
    const std::int64_t end = store_->end();
    if (resources_.connection->Bounds(partition_).end < end) store_->Close();
  } catch (const cluster::Outage& outage) {
    LogWarning("cluster", outage.what());
  }
  next_check_ = Roster::Time::clock::now() + kCheckPeriod;
}

void Tenure::HandOver() {
  known_end_ = 0;
  known_scenes_.clear();
  Show(store_, false);
  resources_.scenes.Release(partition_);
  if (store_->scene_count() > 0) LogInfo("this server no longer owns " + store_->place());
  store_->Close();
  Show(nullptr, false);
}

void Tenure::Trim() {
  try {
    if (trimmer_) trimmer_->Trim();
  } catch (const std::exception& error) {
    LogWarning("trim", error.what());
  }
  next_trim_ = Roster::Time::clock::now() + kTrimPeriod;
}

void Tenure::Show(std::shared_ptr<KafkaStore> store, bool serving) {
  if (!serving) trimmer_.reset();
  {
    const std::scoped_lock lock(mutex_);
    store_ = std::move(store);
    serving_ = serving;
  }
  resources_.on_change();
}

}  // namespace radartrack::server
