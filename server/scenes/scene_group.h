#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/server/scenes/scene_runner.h"

namespace radartrack::server {

// The scenes that one store keeps: all of a lone server's, or those of one partition of a cluster.
// Thread-safe.
class SceneGroup {
 public:
  // With no `store`, nothing is kept.
  SceneGroup(std::shared_ptr<SceneStore> store, SceneResources resources);

  // The scenes that must exist, with their settings if any are given.
  using Declared = std::map<std::string, std::optional<SceneConfig>>;

  // Starts the stored scenes, each as soon as it has recovered, and sets aside those that it
  // cannot. A declared scene is created if it is missing, and reconfigured if its settings are not
  // the last ones given. Throws std::runtime_error.
  void Recover(Declared declared);
  bool recovered() const { return recovered_; }

  // These throw Refusal.
  std::shared_ptr<SceneRunner> Find(std::string_view name) const;
  // `elsewhere` counts the server's other scenes.
  std::shared_ptr<Scene> Create(const std::string& name, const SceneConfig& config,
                                std::size_t elsewhere);
  // A default scene that was set aside begins again with `default_config`.
  void Delete(std::string_view name, const SceneConfig& default_config);

  // In order of name.
  std::vector<std::shared_ptr<SceneRunner>> Runners() const;
  const SceneStore* store() const { return store_.get(); }

  void Tend();
  // As SceneRunner::Hurry, for every scene.
  void Hurry();
  // Answers what is queued, ends every subscription, and refuses all that follows with `reason`.
  void Stop(const Refusal& reason);

 private:
  // Gives the damage that it met, if any.
  std::string RecoverOne(const recording::StoredScene& stored,
                         const std::shared_ptr<SceneRunner>& scene, const Declared& declared);
  void Declare(SceneRunner& scene, const std::optional<SceneConfig>& config);
  std::shared_ptr<SceneRunner> CheckAndAdd(const std::string& name, const SceneConfig& config,
                                           std::size_t elsewhere);
  std::shared_ptr<SceneRunner> Add(const std::string& name, const SceneConfig& config);
  void Launch(const std::shared_ptr<SceneRunner>& scene);

  const std::shared_ptr<SceneStore> store_;
  const SceneResources resources_;

  std::mutex change_mutex_;  // Held throughout a change, so that `mutex_` need not be.
  std::optional<Refusal> stopped_;
  mutable std::mutex mutex_;
  std::map<std::string, std::shared_ptr<SceneRunner>, std::less<>> scenes_;
  std::map<std::string, std::shared_ptr<SceneRunner>, std::less<>> recovering_;
  std::atomic<bool> recovered_ = false;
};

}  // namespace radartrack::server
