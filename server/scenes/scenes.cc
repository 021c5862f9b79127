#include "radartrack/server/scenes/scenes.h"

#include <fmt/core.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/memory/memory_limit.h"
#include "radartrack/server/scenes/scene_group.h"
#include "radartrack/server/storage/recording/partition.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kUpkeepPeriod{250};

Refusal HandedOver() {
  return {Refusal::Kind::kUnavailable, "the scene is on its way to another server"};
}

std::string_view OrDefault(std::string_view name) { return name.empty() ? kDefaultScene : name; }

void AddReports(const SceneGroup& group, std::vector<SceneReport>& reports) {
  for (const auto& scene : group.Runners()) reports.push_back(scene->Report());
}

std::shared_ptr<MemoryBudget> NewBudget(double memory_mb) {
  const MemoryLimit limit =
      memory_mb > 0 ? MemoryLimit{static_cast<std::size_t>(memory_mb * 1e6), "--memory-mb"}
                    : FindMemoryLimit();
  LogInfo(
      fmt::format("the memory budget is {} MB, from {}", limit.bytes / 1'000'000, limit.source));
  return std::make_shared<MemoryBudget>(limit.bytes, limit.shared);
}

}  // namespace

Scenes::Scenes(const ScenesOptions& options)
    : options_(options),
      memory_(NewBudget(options.memory_mb)),
      stalls_(std::make_unique<StallWatch>()),
      pool_(std::max(2U, std::thread::hardware_concurrency())),
      upkeep_(pool_) {
  WatchForStalls();
  upkeep_.Repeat(kUpkeepPeriod, [this] {
    if (!stopped_) Tend();
    return !stopped_;
  });
}

Scenes::~Scenes() {
  try {
    Stop();
  } catch (const std::exception& error) {
    LogError(error.what());
  }
}

std::shared_ptr<Scene> Scenes::Find(std::string_view name) const {
  try {
    return RequireGroup(name)->Find(OrDefault(name));
  } catch (const Refusal& refusal) {
    // A successor may have created it.
    if (refusal.kind() == Refusal::Kind::kNotFound) RequireLease();
    throw;
  }
}

std::shared_ptr<Scene> Scenes::Create(const std::string& name, const SceneConfig& config) {
  const auto group = RequireGroup(name);
  std::size_t elsewhere = 0;
  for (const auto& other : Groups()) elsewhere += other == group ? 0 : other->Runners().size();
  return group->Create(name, config, elsewhere);
}

void Scenes::Delete(std::string_view name) {
  RequireLease();
  RequireGroup(name)->Delete(OrDefault(name), options_.default_config.value_or(SceneConfig()));
}

std::vector<SceneReport> Scenes::Reports() const {
  std::vector<SceneReport> reports;
  for (const auto& group : Groups()) AddReports(*group, reports);
  std::ranges::sort(reports, {}, &SceneReport::name);
  return reports;
}

std::string Scenes::Trouble() const {
  if (stopped_) return Refusal::Stopping().what();
  for (const Faults::Fault& fault : faults_.List()) {
    if (fault.blocks) return fault.words;
  }
  if (std::string lapse = Lapse(); !lapse.empty()) return lapse;
  for (const auto& group : Groups()) {
    if (!group->recovered())
      return "the server is recovering its scenes, and serves those that are done";
    if (group->store() == nullptr) continue;
    if (std::string trouble = group->store()->Trouble(); !trouble.empty()) return trouble;
  }
  return "";
}

std::optional<StorageReport> Scenes::Storage() const {
  const auto groups = Groups();
  if (groups.empty() || groups[0]->store() == nullptr) return std::nullopt;
  return groups[0]->store()->Usage();
}

void Scenes::Stop() {
  stopped_ = true;
  upkeep_.Call([] {});  // Lets a round of upkeep end.
  for (const auto& group : Groups()) group->Hurry();
  if (recovery_.valid()) recovery_.wait();
  for (const auto& group : Groups()) group->Stop(Refusal::Stopping());
}

bool Scenes::Holds(std::string_view name) const { return GroupOf(name) != nullptr; }

std::shared_ptr<SceneGroup> Scenes::NewGroup(std::shared_ptr<SceneStore> store) {
  const auto backlog_bytes = static_cast<std::size_t>(options_.backlog_mb * 1e6);
  return std::make_shared<SceneGroup>(
      std::move(store),
      SceneResources{pool_, *stalls_, memory_, backlog_bytes, [this] { return Lapse().empty(); }});
}

void Scenes::Recover(SceneGroup& group, int partition, int partitions) const {
  SceneGroup::Declared declared(options_.declared.begin(), options_.declared.end());
  declared.emplace(kDefaultScene, options_.default_config);
  std::erase_if(declared, [&](const auto& scene) {
    return recording::PartitionOf(scene.first, partitions) != partition;
  });
  try {
    group.Recover(std::move(declared));
  } catch (...) {
    group.Stop(Refusal::Stopping());
    throw;
  }
}

void Scenes::Adopt(int partition, int partitions, std::shared_ptr<SceneStore> store) {
  const auto group = NewGroup(std::move(store));
  Recover(*group, partition, partitions);
  const std::scoped_lock lock(mutex_);
  partitions_ = partitions;
  groups_.emplace(partition, group);
}

std::shared_future<void> Scenes::AdoptAll(std::shared_ptr<SceneStore> store) {
  const auto group = NewGroup(std::move(store));
  recovery_ = std::async(std::launch::async, [this, group] { Recover(*group, 0, 1); });
  const std::scoped_lock lock(mutex_);
  groups_.emplace(0, group);
  return recovery_;
}

void Scenes::Release(int partition) {
  std::unique_lock lock(mutex_);
  const auto released = groups_.extract(partition);
  lock.unlock();
  if (released) released.mapped()->Stop(HandedOver());
}

std::vector<SceneReport> Scenes::Reports(int partition) const {
  std::unique_lock lock(mutex_);
  if (!groups_.contains(partition)) throw HandedOver();
  const auto group = groups_.at(partition);
  lock.unlock();
  std::vector<SceneReport> reports;
  AddReports(*group, reports);
  return reports;
}

std::shared_ptr<SceneGroup> Scenes::GroupOf(std::string_view name) const {
  const std::scoped_lock lock(mutex_);
  const auto found = groups_.find(recording::PartitionOf(OrDefault(name), partitions_));
  return found == groups_.end() ? nullptr : found->second;
}

std::shared_ptr<SceneGroup> Scenes::RequireGroup(std::string_view name) const {
  if (auto group = GroupOf(name)) return group;
  throw HandedOver();
}

std::vector<std::shared_ptr<SceneGroup>> Scenes::Groups() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<SceneGroup>> groups;
  groups.reserve(groups_.size());
  for (const auto& [partition, group] : groups_) groups.push_back(group);
  return groups;
}

void Scenes::LeaseUntil(Time end, std::string_view lapse) {
  const std::scoped_lock lock(mutex_);
  lease_end_ = end;
  lapse_ = lapse;
}

std::string Scenes::Lapse() const {
  const std::scoped_lock lock(mutex_);
  return Clock::now() > lease_end_ ? lapse_ : "";
}

void Scenes::RequireLease() const {
  if (const auto lapse = Lapse(); !lapse.empty()) throw Refusal(Refusal::Kind::kUnavailable, lapse);
}

void Scenes::WatchForStalls() {
  stalls_->Beat(Clock::now());
  pool_.PostAt(Clock::now() + StallWatch::kBeatPeriod, [this] { WatchForStalls(); });
}

void Scenes::Tend() {
  for (const auto& group : Groups()) group->Tend();
  memory_->ReturnFreedMemory();
}

}  // namespace radartrack::server
