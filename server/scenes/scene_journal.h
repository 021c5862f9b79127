#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/history/history.h"
#include "radartrack/server/storage/journal.h"

namespace radartrack::server {

// Stores a scene's records, its checkpoints and its history, or does nothing if the scene is not
// stored. For the scene's strand, unless a function says otherwise.
class SceneJournal {
 public:
  using Time = std::chrono::steady_clock::time_point;

  // `history` must outlive it.
  SceneJournal(std::function<std::string()> make_checkpoint, History& history)
      : make_checkpoint_(std::move(make_checkpoint)), history_(history) {}

  // Makes the scene a stored one. Call it before other threads can reach the scene.
  Journal& Open(std::shared_ptr<SceneStore> store, std::int64_t id) {
    history_.Open(store, id);
    return journal_.emplace(std::move(store), id);
  }
  bool stored() const { return journal_.has_value(); }
  // Whether another server may have written later records. Any thread may ask.
  bool shared() const { return journal_ && journal_->shared(); }
  std::size_t MaxGroupBytes() const {
    return journal_ ? journal_->MaxGroupBytes() : std::numeric_limits<std::size_t>::max();
  }

  // These two throw Refusal if the store cannot be written.
  void Record(recording::RecordKind kind, std::span<const std::string_view> bodies) {
    if (!journal_ || bodies.empty()) return;
    RefuseIfNotStored([&] { journal_->Append(kind, bodies); });
    NoteDeadline();
  }
  void Delete() {
    history_.AwaitWriting();
    if (journal_) RefuseIfNotStored([this] { journal_->Delete(); });
  }
  void KeepWhole() {
    if (journal_) journal_->KeepWhole();
  }

  // Whether time alone calls for CheckpointIfDue. It says so once. Any thread may ask.
  bool TakeOverdue(Time now) {
    if (now < deadline_.load() && !(journal_ && journal_->PinsStore())) return false;
    deadline_ = Time::max();
    return true;
  }
  void CheckpointIfDue() {
    if (journal_) history_.Store(*journal_, /*all=*/false);
    if (journal_ && journal_->CheckpointDue()) Checkpoint(*journal_);
    NoteDeadline();
  }
  void CheckpointIfChanged() {
    if (journal_ && journal_->ahead_of_checkpoint()) Checkpoint(*journal_);
  }
  void NoteDeadline() {
    if (journal_) deadline_ = journal_->CheckpointDeadline();
  }

 private:
  void Checkpoint(Journal& journal) {
    journal.AppendCheckpoint([&] {
      history_.Store(journal, /*all=*/true);
      return make_checkpoint_();
    });
  }

  const std::function<std::string()> make_checkpoint_;
  History& history_;
  std::optional<Journal> journal_;
  std::atomic<Time> deadline_ = Time::max();
};

}  // namespace radartrack::server
