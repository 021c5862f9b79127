#include "radartrack/server/scenes/scene_group.h"

#include <fmt/core.h>

#include <random>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {
namespace {

// It has 53 bits, so that it survives JavaScript.
std::uint64_t NewEpoch() {
  std::random_device source;
  return std::uniform_int_distribution<std::uint64_t>(1, (1ULL << 53) - 1)(source);
}

}  // namespace

SceneGroup::SceneGroup(std::shared_ptr<SceneStore> store, SceneResources resources)
    : store_(std::move(store)), resources_(std::move(resources)) {}

// The smallest come first, so that one large scene does not crowd out many. If all of a lone
// server's are damaged there is nothing to serve, and it ends without having written anything.
void SceneGroup::Recover() {
  if (!store_) return;
  std::vector<std::shared_ptr<SceneRunner>> scenes;
  std::vector<std::string> damage;
  for (const recording::StoredScene& stored : store_->ListScenesBySize()) {
    CheckSceneName(stored.name);
    SceneRunner& scene = *scenes.emplace_back(
        std::make_shared<SceneRunner>(stored.name, stored.epoch, SceneConfig(), resources_));
    const auto set_aside_as_damaged = [&](const std::exception& error) {
      scene.SetAside(error.what());
      damage.push_back(fmt::format("cannot recover scene {:?} from {}: {}", stored.name,
                                   store_->place(), error.what()));
    };
    try {
      scene.RecoverFrom(store_, stored.id);
    } catch (const std::bad_alloc&) {
      scene.SetAside(SceneRunner::kOutOfMemory);
    } catch (const Refusal& refusal) {
      if (refusal.kind() == Refusal::Kind::kUnavailable) throw;
      set_aside_as_damaged(refusal);
    } catch (const std::exception& error) {
      set_aside_as_damaged(error);
    }
  }
  if (!store_->shared() && !damage.empty() && damage.size() == scenes.size()) {
    throw recording::StorageError(damage[0]);
  }
  store_->Upgrade();
  for (const auto& scene : scenes) {
    Launch(scene);
    if (const SceneReport report = scene->Report(); report.set_aside.empty()) {
      LogInfo(fmt::format("scene {:?} was recovered at update {}", report.name,
                          report.update_sequence));
    }
  }
}

void SceneGroup::Declare(const std::string& name, const std::optional<SceneConfig>& config) {
  if (!scenes_.contains(name)) Create(name, config.value_or(SceneConfig()), 0);
  const auto scene = Find(name);
  if (!store_ || !config || !scene->Report().set_aside.empty()) return;
  for (const recording::StoredScene& stored : store_->ListScenes()) {
    if (stored.name != name) continue;
    // Another release encodes the same settings in other bytes.
    if (!stored.file_config.empty() && recording::DecodeConfig(stored.file_config) == *config)
      continue;
    if (scene->Config() != *config) scene->Reconfigure(*config);
    store_->SetFileConfig(stored.id, recording::EncodeConfig(*config));
  }
}

std::shared_ptr<SceneRunner> SceneGroup::Find(std::string_view name) const {
  CheckSceneName(name);
  const std::scoped_lock lock(mutex_);
  const auto found = scenes_.find(name);
  if (found == scenes_.end()) {
    throw Refusal(Refusal::Kind::kNotFound, fmt::format("there is no scene {:?}", name));
  }
  return found->second;
}

std::shared_ptr<Scene> SceneGroup::Create(const std::string& name, const SceneConfig& config,
                                          std::size_t elsewhere) {
  CheckSceneName(name);
  CheckConfig(config);
  const std::scoped_lock change(change_mutex_);
  if (stopped_) throw Refusal(*stopped_);
  if (scenes_.contains(name)) {
    throw Refusal(Refusal::Kind::kExists, fmt::format("scene {:?} exists already", name));
  }
  if (scenes_.size() + elsewhere >= kMaxScenes) {
    throw Refusal(Refusal::Kind::kLimit,
                  fmt::format("the limit of {} scenes is reached", kMaxScenes));
  }
  return Add(name, config);
}

void SceneGroup::Delete(std::string_view name, const SceneConfig& default_config) {
  const std::scoped_lock change(change_mutex_);
  if (stopped_) throw Refusal(*stopped_);
  const auto scene = Find(name);
  const bool is_default = scene->name() == kDefaultScene;
  if (is_default && scene->Report().set_aside.empty()) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "the default scene cannot be deleted, only reconfigured");
  }
  scene->Delete();
  LogInfo(fmt::format("scene {:?} was deleted", name));
  if (is_default) {
    Add(scene->name(), default_config);
    return;
  }
  const std::scoped_lock lock(mutex_);
  scenes_.erase(scene->name());
}

std::vector<std::shared_ptr<SceneRunner>> SceneGroup::Runners() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<SceneRunner>> runners;
  runners.reserve(scenes_.size());
  for (const auto& [name, scene] : scenes_) runners.push_back(scene);
  return runners;
}

void SceneGroup::Tend() {
  for (const auto& scene : Runners()) scene->Tend();
  if (store_) store_->Maintain();
}

void SceneGroup::Stop(const Refusal& reason) {
  const std::scoped_lock change(change_mutex_);
  if (stopped_) return;
  stopped_ = reason;
  for (const auto& scene : Runners()) scene->Stop(reason);
}

std::shared_ptr<Scene> SceneGroup::Add(const std::string& name, const SceneConfig& config) {
  const auto scene = std::make_shared<SceneRunner>(name, NewEpoch(), config, resources_);
  if (store_) RefuseIfNotStored([&] { scene->CreateIn(store_); });
  Launch(scene);
  LogInfo(fmt::format("scene {:?} was created", name));
  return scene;
}

void SceneGroup::Launch(const std::shared_ptr<SceneRunner>& scene) {
  scene->Start();
  const std::scoped_lock lock(mutex_);
  scenes_.insert_or_assign(scene->name(), scene);
}

}  // namespace radartrack::server
