#pragma once

#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/server_callback.h>

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <set>

#include "radartrack/server/peers/peers.h"
#include "radartrack/server/rpc/caller.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

using IngestReactor = grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>;

class IngestStream;

// Owns the open Ingest calls. Thread-safe.
class IngestStreams {
 public:
  // `peers` is null unless the server is in a cluster.
  IngestStreams(Scenes& scenes, Peers* peers, Metrics& metrics);

  // Throws Refusal.
  IngestReactor* Open(const Caller& caller);
  void EndAll(const Refusal& reason);
  void EndRevoked();

 private:
  friend class IngestStream;

  std::set<std::shared_ptr<IngestStream>> List();

  Scenes& scenes_;
  Peers* peers_;
  std::atomic<std::uint64_t>& open_gauge_;
  std::mutex mutex_;
  std::set<std::shared_ptr<IngestStream>> open_;
};

// One Ingest call.
//
// It reads ahead of its acknowledgements, so that batches share a commit. It pushes back by not
// reading, while the scene's queue is full or the client leaves its acknowledgements unread.
// If another server owns the scene, batches and answers pass through as bytes.
class IngestStream : public IngestReactor,
                     public Producer,
                     public std::enable_shared_from_this<IngestStream> {
 public:
  IngestStream(IngestStreams& owner, Caller caller) : owner_(owner), caller_(std::move(caller)) {}

  void Start();
  // Reads no more, and finishes once every batch that was read has been answered.
  void End(const grpc::Status& status);
  void EndIfRevoked();

 private:
  void OnReadDone(bool ok) override;
  void OnWriteDone(bool ok) override;
  void OnDone() override;
  void Acknowledge(const v1::IngestResponse& acknowledgement) override;
  void Refuse(const Refusal& refusal) override;

  void Answer(const std::string& acknowledgement);
  void OnOwnerEnded(const std::optional<Refusal>& reason);

  void Submit(std::string request);
  // These need the lock.
  void FindScene(const std::string& name);
  void NoteEnding(const grpc::Status& status);
  bool MayRead() const;
  void Advance();

  IngestStreams& owner_;
  const Caller caller_;
  grpc::ByteBuffer request_;

  std::mutex mutex_;
  std::optional<std::string> scene_name_;
  // The first batch sets that, and one of these two.
  std::shared_ptr<Scene> scene_;
  std::shared_ptr<PeerCall> forwarding_;
  std::size_t unanswered_ = 0;
  std::deque<grpc::ByteBuffer> unsent_;
  std::size_t unsent_bytes_ = 0;
  bool reading_ = false;
  bool writing_ = false;
  std::optional<grpc::Status> ending_;
  bool finished_ = false;
};

}  // namespace radartrack::server
