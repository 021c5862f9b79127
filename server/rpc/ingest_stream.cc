#include "radartrack/server/rpc/ingest_stream.h"

#include <fmt/core.h>

#include <utility>

#include "radartrack/server/rpc/wire.h"
#include "radartrack/server/scenes/limits.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {
namespace {

constexpr std::size_t kMaxBatchesAhead = 1024;
constexpr std::size_t kMaxUnsentBytes = 1 << 20;

}  // namespace

IngestStreams::IngestStreams(Scenes& scenes, Peers* peers, Metrics& metrics)
    : scenes_(scenes),
      peers_(peers),
      open_gauge_(metrics.Gauge("radartrack_ingest_streams", "Ingest calls that are open.")) {}

IngestReactor* IngestStreams::Open(const Caller& caller) {
  const auto stream = std::make_shared<IngestStream>(*this, caller);
  {
    const std::scoped_lock lock(mutex_);
    if (open_.size() == kMaxIngestStreams) {
      throw Refusal(Refusal::Kind::kLimit,
                    fmt::format("the limit of {} ingest streams is reached", kMaxIngestStreams));
    }
    open_.insert(stream);
    open_gauge_ = open_.size();
  }
  stream->Start();
  return stream.get();
}

void IngestStreams::EndAll(const Refusal& reason) {
  for (const auto& stream : List()) stream->End(ToStatus(reason));
}

void IngestStreams::EndRevoked() {
  for (const auto& stream : List()) stream->EndIfRevoked();
}

std::set<std::shared_ptr<IngestStream>> IngestStreams::List() {
  const std::scoped_lock lock(mutex_);
  return open_;
}

void IngestStream::EndIfRevoked() {
  const std::scoped_lock lock(mutex_);
  const grpc::Status status = caller_.Recheck(scene_name_);
  if (status.ok()) return;
  NoteEnding(status);
  Advance();
}

void IngestStream::Start() {
  const std::scoped_lock lock(mutex_);
  // Some clients send nothing until they have the headers.
  if (!finished_) StartSendInitialMetadata();
  Advance();
}

void IngestStream::End(const grpc::Status& status) {
  const std::scoped_lock lock(mutex_);
  NoteEnding(status);
  Advance();
}

void IngestStream::OnReadDone(bool ok) {
  if (!ok) return End(grpc::Status::OK);
  try {
    Submit(ReadRequest(request_, kMaxBatchBytes));
  } catch (const Refusal& refusal) {
    End(ToStatus(refusal));
  } catch (const std::bad_alloc&) {
    End({grpc::UNAVAILABLE, "the server is short of memory"});
  }
}

void IngestStream::OnWriteDone(bool ok) {
  const std::scoped_lock lock(mutex_);
  writing_ = false;
  unsent_bytes_ -= unsent_.front().Length();
  unsent_.pop_front();
  if (!ok) NoteEnding(grpc::Status::CANCELLED);
  Advance();
}

void IngestStream::OnDone() {
  const auto self = shared_from_this();
  const std::scoped_lock lock(owner_.mutex_);
  owner_.open_.erase(self);
  owner_.open_gauge_ = owner_.open_.size();
}

void IngestStream::Acknowledge(const v1::IngestResponse& acknowledgement) {
  Answer(acknowledgement.SerializeAsString());
}

void IngestStream::Answer(const std::string& acknowledgement) {
  const std::scoped_lock lock(mutex_);
  --unanswered_;
  unsent_.push_back(ToBuffer(acknowledgement));
  unsent_bytes_ += acknowledgement.size();
  if (forwarding_) forwarding_->Read();
  Advance();
}

void IngestStream::OnOwnerEnded(const std::optional<Refusal>& reason) {
  const std::scoped_lock lock(mutex_);
  unanswered_ = 0;
  NoteEnding(ToStatus(reason.value_or(Refusal::Stopping())));
  Advance();
}

void IngestStream::Refuse(const Refusal& refusal) {
  const std::scoped_lock lock(mutex_);
  --unanswered_;
  // A full disk passes, and UNAVAILABLE is what makes every client wait and send again.
  const bool passing = refusal.kind() == Refusal::Kind::kStorage;
  NoteEnding(ToStatus(passing ? Refusal(Refusal::Kind::kUnavailable, refusal.what()) : refusal));
  Advance();
}

void IngestStream::Submit(std::string request) {
  // Only reads, which come one at a time, set `forwarding_`.
  Batch batch =
      forwarding_ ? Batch{.encoded = std::move(request)} : DecodeBatch(std::move(request));
  const std::scoped_lock lock(mutex_);
  if (ending_) return;
  if (!scene_ && !forwarding_) FindScene(batch.scene);
  if (scene_ && !batch.scene.empty() && batch.scene != scene_->name()) {
    throw Refusal(
        Refusal::Kind::kInvalid,
        fmt::format("this stream feeds scene {:?}; another scene needs its own", scene_->name()));
  }
  ++unanswered_;
  scene_ ? scene_->Submit(std::move(batch), shared_from_this())
         : forwarding_->Write(std::move(batch.encoded));
  request_.Clear();
  reading_ = false;
  Advance();
}

void IngestStream::FindScene(const std::string& name) {
  caller_.Require(name);
  scene_name_ = name;
  if (!caller_.Recheck(name).ok())
    throw Refusal(Refusal::Kind::kForbidden, ExplainSceneNotCovered(name));
  if (caller_.forwarded() || owner_.scenes_.Holds(name)) {
    scene_ = owner_.scenes_.Find(name);
    return;
  }
  const auto weak = weak_from_this();
  forwarding_ = owner_.peers_->Stream(name, {"Ingest", caller_.authorization()},
                                      {.on_response =
                                           [weak](const std::string& acknowledgement) {
                                             if (const auto stream = weak.lock())
                                               stream->Answer(acknowledgement);
                                           },
                                       .on_end =
                                           [weak](const std::optional<Refusal>& reason) {
                                             if (const auto stream = weak.lock())
                                               stream->OnOwnerEnded(reason);
                                           }});
}

void IngestStream::NoteEnding(const grpc::Status& status) {
  if (!ending_ || ending_->ok()) ending_ = status;
}

bool IngestStream::MayRead() const {
  return unanswered_ + unsent_.size() < kMaxBatchesAhead && unsent_bytes_ < kMaxUnsentBytes &&
         (unanswered_ == 0 || (scene_ ? scene_->HasRoom() : forwarding_->HasRoom()));
}

void IngestStream::Advance() {
  if (finished_) return;
  if (!writing_ && !unsent_.empty()) {
    writing_ = true;
    StartWrite(&unsent_.front());
  }
  if (!ending_ && !reading_ && MayRead()) {
    reading_ = true;
    StartRead(&request_);
  }
  if (ending_ && unanswered_ == 0 && !writing_) {
    finished_ = true;
    if (forwarding_) forwarding_->EndWrites();
    Finish(caller_.Conclude(*ending_));
  }
}

}  // namespace radartrack::server
