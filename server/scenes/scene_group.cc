#include "radartrack/server/scenes/scene_group.h"

#include <fmt/core.h>

#include <future>
#include <random>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kRecoveryHeadStart{300};

// It has 53 bits, so that it survives JavaScript.
std::uint64_t NewEpoch() {
  std::random_device source;
  return std::uniform_int_distribution<std::uint64_t>(1, (1ULL << 53) - 1)(source);
}

}  // namespace

SceneGroup::SceneGroup(std::shared_ptr<SceneStore> store, SceneResources resources)
    : store_(std::move(store)), resources_(std::move(resources)) {}

// The smallest come first, so that one large scene does not crowd out many, but none is waited for
// for long. If all of a lone server's are damaged there is nothing to serve, and it ends without
// having written anything.
void SceneGroup::Recover(Declared declared) {
  std::vector<std::pair<recording::StoredScene, std::shared_ptr<SceneRunner>>> scenes;
  for (const auto& stored :
       store_ ? store_->ListScenesBySize() : std::vector<recording::StoredScene>()) {
    CheckSceneName(stored.name);
    scenes.emplace_back(stored, std::make_shared<SceneRunner>(stored.name, stored.epoch,
                                                              SceneConfig(), resources_));
    const std::scoped_lock lock(mutex_);
    recovering_.emplace(stored.name, scenes.back().second);
  }
  std::vector<std::future<std::string>> recoveries;
  for (const auto& [stored, scene] : scenes) {
    // A cluster's partition is read at one place at a time.
    const auto policy = store_->shared() ? std::launch::deferred : std::launch::async;
    recoveries.push_back(
        std::async(policy, &SceneGroup::RecoverOne, this, stored, scene, std::cref(declared)));
    recoveries.back().wait_for(kRecoveryHeadStart);
  }
  std::vector<std::string> damage;
  for (auto& recovery : recoveries) {
    if (std::string met = recovery.get(); !met.empty()) damage.push_back(std::move(met));
  }
  if (!damage.empty() && damage.size() == scenes.size() && !store_->shared())
    throw recording::StorageError(damage[0]);
  if (store_) store_->Upgrade();
  for (const auto& [stored, scene] : scenes) declared.erase(stored.name);
  for (const auto& [name, config] : declared)
    Declare(*CheckAndAdd(name, config.value_or(SceneConfig()), 0), config);
  recovered_ = true;
}

std::string SceneGroup::RecoverOne(const recording::StoredScene& stored,
                                   const std::shared_ptr<SceneRunner>& scene,
                                   const Declared& declared) {
  std::string damage;
  const auto set_aside_as_damaged = [&](const std::exception& error) {
    scene->SetAside(error.what());
    damage = fmt::format("cannot recover scene {:?} from {}: {}", stored.name, store_->place(),
                         error.what());
  };
  try {
    scene->RecoverFrom(store_, stored.id);
  } catch (const SceneRunner::Interruption&) {
    return {};
  } catch (const std::bad_alloc&) {
    scene->SetAside(SceneRunner::kOutOfMemory);
  } catch (const Refusal& refusal) {
    if (refusal.kind() == Refusal::Kind::kUnavailable) throw;
    set_aside_as_damaged(refusal);
  } catch (const std::exception& error) {
    set_aside_as_damaged(error);
  }
  if (damage.empty()) store_->Upgrade();
  Launch(scene);
  if (const SceneReport report = scene->Report(); report.set_aside.empty()) {
    LogInfo(
        fmt::format("scene {:?} was recovered at update {}", report.name, report.update_sequence));
    if (const auto found = declared.find(stored.name); found != declared.end())
      Declare(*scene, found->second);
  }
  const std::scoped_lock lock(mutex_);
  recovering_.erase(stored.name);
  return damage;
}

void SceneGroup::Declare(SceneRunner& scene, const std::optional<SceneConfig>& config) {
  if (!store_ || !config) return;
  for (const recording::StoredScene& stored : store_->ListScenes()) {
    if (stored.name != scene.name()) continue;
    // Another release encodes the same settings in other bytes.
    if (!stored.file_config.empty() && recording::DecodeConfig(stored.file_config) == *config)
      continue;
    if (scene.Config() != *config) scene.Reconfigure(*config);
    store_->SetFileConfig(stored.id, recording::EncodeConfig(*config));
  }
}

std::shared_ptr<SceneRunner> SceneGroup::Find(std::string_view name) const {
  CheckSceneName(name);
  const std::scoped_lock lock(mutex_);
  const auto found = scenes_.find(name);
  if (recovering_.contains(name) || (found == scenes_.end() && !recovered_)) {
    throw Refusal(Refusal::Kind::kUnavailable,
                  fmt::format("scene {:?} waits for the server's recovery", name));
  }
  if (found == scenes_.end()) {
    throw Refusal(Refusal::Kind::kNotFound, fmt::format("there is no scene {:?}", name));
  }
  return found->second;
}

std::shared_ptr<Scene> SceneGroup::Create(const std::string& name, const SceneConfig& config,
                                          std::size_t elsewhere) {
  if (!recovered_)
    throw Refusal(Refusal::Kind::kUnavailable, "the server is recovering its scenes");
  return CheckAndAdd(name, config, elsewhere);
}

std::shared_ptr<SceneRunner> SceneGroup::CheckAndAdd(const std::string& name,
                                                     const SceneConfig& config,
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
  std::unique_lock change(change_mutex_);
  if (stopped_) throw Refusal(*stopped_);
  const auto scene = Find(name);
  const bool is_default = scene->name() == kDefaultScene;
  if (is_default && scene->Report().set_aside.empty()) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "the default scene cannot be deleted, only reconfigured");
  }
  // The scene may be busy, and the others' changes do not wait for it.
  change.unlock();
  scene->Delete();
  change.lock();
  LogInfo(fmt::format("scene {:?} was deleted", name));
  if (is_default && !stopped_) {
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
  if (store_ && recovered_) store_->Maintain();
}

void SceneGroup::Hurry() {
  const std::scoped_lock lock(mutex_);
  for (const auto* scenes : {&scenes_, &recovering_}) {
    for (const auto& [name, scene] : *scenes) scene->Hurry();
  }
}

void SceneGroup::Stop(const Refusal& reason) {
  const std::scoped_lock change(change_mutex_);
  if (stopped_) return;
  stopped_ = reason;
  Hurry();
  for (const auto& scene : Runners()) scene->Stop(reason);
}

std::shared_ptr<SceneRunner> SceneGroup::Add(const std::string& name, const SceneConfig& config) {
  auto scene = std::make_shared<SceneRunner>(name, NewEpoch(), config, resources_);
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
