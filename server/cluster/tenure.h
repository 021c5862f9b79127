#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "radartrack/server/cluster/kafka_store.h"
#include "radartrack/server/cluster/log_trimmer.h"
#include "radartrack/server/cluster/membership.h"
#include "radartrack/server/peers/roster.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

// One server's hold on one partition: it takes the scenes over, keeps their log short, and hands
// them on. Each of those runs on a strand, so that a large scene holds up no other partition.
//
// The group says who should own a partition, and the log who does. A server that the group has lost
// sight of goes on serving until another has claimed the partition.
class Tenure {
 public:
  // What the partitions share.
  struct Resources {
    std::shared_ptr<cluster::Connection> connection;
    StorageOptions retention;
    Scenes& scenes;
    Roster& roster;
    ThreadPool& pool;
    std::function<void()> on_change;
    std::function<void(const std::string&)> on_incompatible;
  };

  Tenure(int partition, const Resources& resources)
      : partition_(partition), resources_(resources), strand_(resources.pool) {}

  // These are for one thread, and do not wait.
  // Starts whatever is due. Call it often.
  void Steer(Assignment assignment);
  // Whether it neither holds the partition nor is busy.
  bool vacant() const { return !busy_ && !store_; }
  void Describe(ServerReport& report) const;

 private:
  bool PredecessorIsDone(Roster::Time now);
  void Run(void (Tenure::*step)());
  void TakeOver();
  void ReportLoss(const KafkaStore& store) const;
  void CheckEnd();
  void HandOver();
  void Trim();
  void Show(std::shared_ptr<KafkaStore> store, bool serving);

  const int partition_;
  const Resources& resources_;

  // The strand's own while it is busy, and otherwise Steer's.
  std::atomic<bool> busy_ = false;
  std::optional<LogTrimmer> trimmer_;
  Roster::Time next_claim_;
  Roster::Time next_trim_;
  Roster::Time next_check_;
  // What the partition had when this server last served it.
  std::int64_t known_end_ = 0;
  std::vector<recording::StoredScene> known_scenes_;
  std::optional<Roster::Time> waiting_since_;

  mutable std::mutex mutex_;  // For Describe.
  std::shared_ptr<KafkaStore> store_;
  bool serving_ = false;
  Strand strand_;
};

}  // namespace radartrack::server
