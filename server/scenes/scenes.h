#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/server/logging/faults.h"
#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/scene.h"
#include "radartrack/server/storage/scene_store.h"

namespace radartrack::server {

class MemoryBudget;
class SceneGroup;
class StallWatch;

inline constexpr std::string_view kDefaultScene = "default";

struct ScenesOptions {
  // A stored default scene is reconfigured only if this differs from the last one given.
  std::optional<SceneConfig> default_config;
  // The most that a scene holds of its updates for a lossless subscriber.
  double backlog_mb = 256;
  double memory_mb = 0;  // The budget of the whole server. 0 is what the system allows it.
  // Other scenes that must exist, by name. Each is treated as `default_config` is.
  std::map<std::string, SceneConfig> declared;
};

// All of a server's scenes, and the threads that run them. Scenes are shared out among partitions
// by their names, and it runs those of the partitions that it has adopted. Thread-safe.
class Scenes {
 public:
  using Time = std::chrono::steady_clock::time_point;

  explicit Scenes(const ScenesOptions& options = {});
  ~Scenes();

  // An empty name means the default scene, which always exists. Throws Refusal, which is
  // kUnavailable unless the scene's partition has been adopted.
  std::shared_ptr<Scene> Find(std::string_view name) const;
  // These two may wait for the disk. They throw Refusal.
  std::shared_ptr<Scene> Create(const std::string& name, const SceneConfig& config);
  void Delete(std::string_view name);

  // In order of name.
  std::vector<SceneReport> Reports() const;
  // Why the server should not be sent work now, such as a full disk; empty when it is ready.
  std::string Trouble() const;
  Faults& faults() { return faults_; }
  const Faults& faults() const { return faults_; }
  // Of the recording, if there is one.
  std::optional<StorageReport> Storage() const;
  const MemoryBudget& memory() const { return *memory_; }

  // Answers what is queued, ends every subscription, and refuses all that follows.
  void Stop();

  // Whether a scene of this name would be this server's to run.
  bool Holds(std::string_view name) const;
  // Recovers the scenes of a partition, and sets aside those that it cannot. With no `store`, they
  // are kept only in memory. Throws std::runtime_error.
  void Adopt(int partition, int partitions, std::shared_ptr<SceneStore> store);
  // The same for a lone server, but in the background: each scene is served once it has recovered.
  std::shared_future<void> AdoptAll(std::shared_ptr<SceneStore> store);
  // Stops them, so that their clients look for the next owner.
  void Release(int partition);
  // Throws Refusal if the partition is not this server's.
  std::vector<SceneReport> Reports(int partition) const;
  // The partitions are known to be this server's until `end`, which is for ever until this is first
  // called. After it, `lapse` is the server's trouble, and a scene that is not found may exist.
  void LeaseUntil(Time end, std::string_view lapse);

 private:
  std::shared_ptr<SceneGroup> NewGroup(std::shared_ptr<SceneStore> store);
  void Recover(SceneGroup& group, int partition, int partitions) const;
  std::shared_ptr<SceneGroup> GroupOf(std::string_view name) const;
  std::shared_ptr<SceneGroup> RequireGroup(std::string_view name) const;
  std::vector<std::shared_ptr<SceneGroup>> Groups() const;
  std::string Lapse() const;
  void RequireLease() const;
  void WatchForStalls();
  void Tend();

  const ScenesOptions options_;
  const std::shared_ptr<MemoryBudget> memory_;
  const std::unique_ptr<StallWatch> stalls_;
  std::atomic<bool> stopped_ = false;
  ThreadPool pool_;
  Strand upkeep_;
  std::shared_future<void> recovery_;
  Faults faults_;

  mutable std::mutex mutex_;
  Time lease_end_ = Time::max();
  std::string lapse_;
  int partitions_ = 1;
  std::map<int, std::shared_ptr<SceneGroup>> groups_;  // By partition. A lone server has one.
};

}  // namespace radartrack::server
