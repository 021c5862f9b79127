#include "radartrack/server/scenes/scenes.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <thread>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/scene_runner.h"
#include "radartrack/server/storage/store.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kUpkeepPeriod{250};

// It has 53 bits, so that it survives JavaScript.
std::uint64_t NewEpoch() {
  std::random_device source;
  return std::uniform_int_distribution<std::uint64_t>(1, (1ULL << 53) - 1)(source);
}

}  // namespace

Scenes::Scenes(const ScenesOptions& options)
    : backlog_bytes_(options.backlog_mb * 1e6),
      store_(options.storage.folder.empty() ? nullptr : std::make_unique<Store>(options.storage)),
      pool_(std::max(2U, std::thread::hardware_concurrency())),
      upkeep_(pool_) {
  try {
    if (store_) Recover();
    ConfigureDefault(options.default_config);
  } catch (...) {
    Stop();
    throw;
  }
  if (!store_) return;
  upkeep_.Repeat(kUpkeepPeriod, [this] {
    if (!stopped_) store_->Maintain();
    return !stopped_;
  });
}

Scenes::~Scenes() { Stop(); }

std::shared_ptr<Scene> Scenes::Find(std::string_view name) const { return FindRunner(name); }

std::shared_ptr<Scene> Scenes::Create(const std::string& name, const SceneConfig& config) {
  CheckSceneName(name);
  CheckConfig(config);
  const std::scoped_lock change(change_mutex_);
  if (stopped_) throw Refusal::Stopping();
  if (scenes_.contains(name)) {
    throw Refusal(Refusal::Kind::kExists, fmt::format("scene {:?} exists already", name));
  }
  if (scenes_.size() >= kMaxScenes) {
    throw Refusal(Refusal::Kind::kLimit,
                  fmt::format("the limit of {} scenes is reached", kMaxScenes));
  }
  const auto scene = NewRunner(name, NewEpoch(), config);
  if (store_) RefuseIfNotStored([&] { scene->CreateIn(*store_); });
  Launch(scene);
  LogInfo(fmt::format("scene {:?} was created", name));
  return scene;
}

void Scenes::Delete(std::string_view name) {
  const std::scoped_lock change(change_mutex_);
  if (stopped_) throw Refusal::Stopping();
  const auto scene = FindRunner(name);
  if (scene->name() == kDefaultScene) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "the default scene cannot be deleted, only reconfigured");
  }
  scene->Delete();
  LogInfo(fmt::format("scene {:?} was deleted", name));
  const std::scoped_lock lock(mutex_);
  scenes_.erase(scene->name());
}

std::vector<SceneReport> Scenes::Reports() const {
  std::vector<SceneReport> reports;
  for (const auto& scene : Runners()) reports.push_back(scene->Report());
  return reports;
}

std::string Scenes::Trouble() const {
  if (stopped_) return Refusal::Stopping().what();
  return store_ && store_->failing() ? "the data folder cannot be written; see the log" : "";
}

std::optional<std::uint64_t> Scenes::StoredBytes() const {
  return store_ ? std::optional(store_->used_bytes()) : std::nullopt;
}

void Scenes::Stop() {
  const std::scoped_lock change(change_mutex_);
  if (stopped_.exchange(true)) return;
  for (const auto& scene : Runners()) scene->Stop();
}

std::shared_ptr<SceneRunner> Scenes::NewRunner(const std::string& name, std::uint64_t epoch,
                                               const SceneConfig& config) {
  return std::make_shared<SceneRunner>(name, epoch, config, pool_, backlog_bytes_);
}

// No scene starts, and so nothing is written, until all have proved sound.
void Scenes::Recover() {
  std::vector<std::shared_ptr<SceneRunner>> recovered;
  for (const recording::StoredScene& stored : store_->ListScenes()) {
    try {
      CheckSceneName(stored.name);
      recovered.push_back(NewRunner(stored.name, stored.epoch, {}));
      recovered.back()->RecoverFrom(*store_, stored.id);
    } catch (const std::exception& error) {
      throw recording::StorageError(fmt::format("cannot recover scene {:?} from {}: {}",
                                                stored.name, store_->options().folder,
                                                error.what()));
    }
  }
  for (const auto& scene : recovered) {
    Launch(scene);
    LogInfo(fmt::format("scene {:?} was recovered at update {}", scene->name(),
                        scene->Report().update_sequence));
  }
}

void Scenes::ConfigureDefault(const std::optional<SceneConfig>& config) {
  const bool is_new = !scenes_.contains(kDefaultScene);
  if (is_new) Create(std::string(kDefaultScene), config.value_or(SceneConfig()));
  if (!store_ || !config) return;
  const std::string encoded = recording::EncodeConfig(*config);
  for (const recording::StoredScene& stored : store_->ListScenes()) {
    if (stored.name != kDefaultScene || stored.file_config == encoded) continue;
    const auto scene = Find(kDefaultScene);
    if (scene->Config() != *config) scene->Reconfigure(*config);
    store_->SetFileConfig(stored.id, encoded);
  }
}

void Scenes::Launch(const std::shared_ptr<SceneRunner>& scene) {
  scene->Start();
  const std::scoped_lock lock(mutex_);
  scenes_.emplace(scene->name(), scene);
}

std::shared_ptr<SceneRunner> Scenes::FindRunner(std::string_view name) const {
  if (name.empty()) name = kDefaultScene;
  CheckSceneName(name);
  const std::scoped_lock lock(mutex_);
  const auto found = scenes_.find(name);
  if (found == scenes_.end()) {
    throw Refusal(Refusal::Kind::kNotFound, fmt::format("there is no scene {:?}", name));
  }
  return found->second;
}

std::vector<std::shared_ptr<SceneRunner>> Scenes::Runners() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<SceneRunner>> runners;
  runners.reserve(scenes_.size());
  for (const auto& [name, scene] : scenes_) runners.push_back(scene);
  return runners;
}

}  // namespace radartrack::server
