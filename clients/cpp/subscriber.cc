#include "radartrack/clients/cpp/subscriber.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "radartrack/clients/cpp/internal/lasting_stream.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/reused_message.h"

namespace radartrack::client {
namespace {

void ReadChanges(const v1::SubscribeResponse& response, Changes& changes) {
  changes.updates.clear();
  for (const v1::TrackUpdate& update : response.updates()) {
    changes.updates.push_back(FromProto(update));
  }
  changes.left_track_ids.assign(response.left_track_ids().begin(), response.left_track_ids().end());
  changes.snapshot = response.snapshot();
  changes.snapshot_start = response.snapshot_start();
  changes.conflated = response.conflated();
}

}  // namespace

class Subscriber::Implementation {
 public:
  Implementation(std::shared_ptr<const Connection> connection, SubscriberOptions options)
      : on_changes_(std::move(options.on_changes)),
        keep_lost_(std::ranges::count(options.filter.statuses, TrackStatus::kLost) > 0),
        stream_(std::move(connection)) {
    request_.set_scene(CheckedSceneName(options.scene));
    ToProto(options.filter, *request_.mutable_filter());
    request_.set_max_rate_hz(options.max_rate_hz);
    request_.set_lossless(options.lossless);
    request_.set_brief(options.brief);
    request_.set_gzip(options.gzip);
    stream_.Start(std::bind_front(&Implementation::Follow, this));
  }

  std::vector<TrackUpdate> Picture() const {
    std::vector<TrackUpdate> tracks;
    {
      const auto lock = stream_.LockRunning();
      tracks.reserve(picture_.size());
      for (const auto& [id, track] : picture_) tracks.push_back(track);
    }
    std::ranges::sort(tracks, {}, &TrackUpdate::track_id);
    return tracks;
  }

  bool Connected() const {
    const auto lock = stream_.LockRunning();
    return connected_;
  }

  void CatchUp(std::uint64_t sequence) const {
    const auto lock = stream_.Wait([&] { return delivered_ && *delivered_ >= sequence; });
    stream_.ThrowIfEnded();
  }

  void Wait(std::optional<std::chrono::milliseconds> duration) const {
    const auto lock = stream_.Wait([] { return false; }, duration);
    stream_.ThrowIfEnded();
  }

  void Cancel() { stream_.Cancel(); }

 private:
  using Tracks = std::unordered_map<std::uint64_t, TrackUpdate>;

  grpc::Status Follow(const Link& link, grpc::ClientContext& context, bool& answered) {
    const auto call = link.stub->Subscribe(&context, request_);
    Changes changes;
    for (ReusedMessage<v1::SubscribeResponse> response; call->Read(response.Renew());
         answered = true) {
      if (response->heartbeat()) continue;
      ReadChanges(*response, changes);
      stream_.Update([&] { Apply(changes, response->has_cursor()); });
      if (on_changes_) on_changes_(changes);
      if (response->has_cursor()) {
        *request_.mutable_resume_from() = response->cursor();
        stream_.Update([&] { delivered_ = response->cursor().sequence(); });
      } else {
        request_.clear_resume_from();
      }
    }
    stream_.Update([this] { connected_ = false; });
    return call->Finish();
  }

  void Apply(const Changes& changes, bool whole) {
    if (changes.snapshot_start) snapshot_.clear();
    Tracks& tracks = changes.snapshot ? snapshot_ : picture_;
    for (const TrackUpdate& update : changes.updates) {
      if (update.status == TrackStatus::kDeleted ||
          (update.status == TrackStatus::kLost && !keep_lost_)) {
        tracks.erase(update.track_id);
      } else {
        tracks[update.track_id] = update;
      }
    }
    for (const std::uint64_t id : changes.left_track_ids) tracks.erase(id);
    if (changes.snapshot && whole) picture_ = std::exchange(snapshot_, {});
    connected_ = whole;
  }

  const std::function<void(const Changes&)> on_changes_;
  const bool keep_lost_;
  v1::SubscribeRequest request_;  // Used only on the stream's thread.

  Tracks picture_;
  Tracks snapshot_;  // The parts so far of the one that will replace the picture.
  bool connected_ = false;
  std::optional<std::uint64_t> delivered_;
  LastingStream stream_;
};

Subscriber::Subscriber(const Client& client, SubscriberOptions options)
    : implementation_(std::make_unique<Implementation>(client.connection_, std::move(options))) {}
Subscriber::Subscriber(Subscriber&&) noexcept = default;
Subscriber& Subscriber::operator=(Subscriber&&) noexcept = default;
Subscriber::~Subscriber() = default;

std::vector<TrackUpdate> Subscriber::Picture() const { return implementation_->Picture(); }
bool Subscriber::Connected() const { return implementation_->Connected(); }
void Subscriber::CatchUp(std::uint64_t update_sequence) const {
  implementation_->CatchUp(update_sequence);
}
void Subscriber::Wait(std::optional<std::chrono::milliseconds> duration) const {
  implementation_->Wait(duration);
}
void Subscriber::Cancel() { implementation_->Cancel(); }

}  // namespace radartrack::client
