#include "radartrack/server/peers/roster.h"

#include <fmt/core.h>
#include <openssl/crypto.h>

#include <algorithm>
#include <random>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/storage/recording/partition.h"

namespace radartrack::server {
namespace {

using std::chrono::microseconds;

constexpr auto kLongestSilence = 3 * Roster::kReportPeriod;
constexpr std::chrono::seconds kLongestEcho{3};
constexpr std::chrono::minutes kRemembered{1};

std::string NewServerKey() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

template <typename AnyClock>
std::int64_t NowUs() {
  return std::chrono::duration_cast<microseconds>(AnyClock::now().time_since_epoch()).count();
}

}  // namespace

Roster::Roster(std::string own_address) : self_{std::move(own_address), NewServerKey()} {}

bool Roster::IsOwnKey(std::string_view key) const {
  return key.size() == self_.key.size() &&
         CRYPTO_memcmp(key.data(), self_.key.data(), key.size()) == 0;
}

int Roster::partitions() const {
  const std::scoped_lock lock(mutex_);
  return partitions_;
}

void Roster::SetPartitions(int partitions) {
  const std::scoped_lock lock(mutex_);
  partitions_ = partitions;
}

void Roster::Issue(ServerReport& report) {
  report.set_address(self_.address);
  report.set_key(self_.key);
  report.set_unix_time_us(NowUs<std::chrono::system_clock>());
  report.set_steady_time_us(NowUs<std::chrono::steady_clock>());
  const std::scoped_lock lock(mutex_);
  servers_[self_.address] = {report, Time::clock::now()};
  std::erase_if(servers_,
                [&](const auto& entry) { return entry.second.heard + kRemembered < echoed_; });
}

void Roster::HearFromKafka(const ServerReport& report) {
  const std::scoped_lock lock(mutex_);
  if (report.address() != self_.address) {
    Note(report);
  } else if (report.key() == self_.key) {
    echoed_ = std::max(echoed_, Time(microseconds(report.steady_time_us())));
  } else {
    LogWarning("advertise", fmt::format("another server advertises {} too, so calls for its scenes "
                                        "fail: give each its own --advertise",
                                        self_.address));
  }
}

void Roster::HearFromPeer(const ServerReports& reports) {
  const std::scoped_lock lock(mutex_);
  for (const ServerReport& report : reports.reports()) {
    const auto known = servers_.find(report.address());
    const bool is_news =
        known == servers_.end() || known->second.report.unix_time_us() < report.unix_time_us();
    if (is_news && report.address() != self_.address) Note(report);
  }
}

Roster::Time Roster::InTouchUntil() const {
  const std::scoped_lock lock(mutex_);
  return echoed_ + kLongestEcho;
}

void Roster::NoteClaim(int partition, std::int64_t term) {
  const std::scoped_lock lock(mutex_);
  latest_terms_[partition] = term;
}

std::int64_t Roster::LatestTerm(int partition) const {
  const std::scoped_lock lock(mutex_);
  const auto found = latest_terms_.find(partition);
  return found == latest_terms_.end() ? -1 : found->second;
}

std::optional<Roster::Server> Roster::OwnerOf(int partition) const {
  const std::scoped_lock lock(mutex_);
  const Claim claim = LatestClaim(partition, true);
  if (claim.server == nullptr || !claim.partition->serving()) return std::nullopt;
  return Server{claim.server->address(), claim.server->key()};
}

std::optional<Roster::Server> Roster::OwnerOf(std::string_view scene) const {
  return OwnerOf(recording::PartitionOf(scene, partitions()));
}

std::optional<ServerReport::Partition> Roster::OthersClaim(int partition) const {
  const std::scoped_lock lock(mutex_);
  const Claim claim = LatestClaim(partition, false);
  if (claim.server == nullptr) return std::nullopt;
  return *claim.partition;
}

ServerReports Roster::Reports() const {
  const std::scoped_lock lock(mutex_);
  ServerReports all;
  for (const auto& [address, entry] : servers_) {
    if (!IsLive(entry)) continue;
    ServerReport& report = *all.add_reports() = entry.report;
    report.clear_partitions();
    for (const ServerReport::Partition& held : entry.report.partitions()) {
      if (LatestClaim(held.number(), true).partition == &held) *report.add_partitions() = held;
    }
  }
  return all;
}

std::map<std::string, bool> Roster::Scenes() const {
  std::map<std::string, bool> scenes;
  const ServerReports all = Reports();
  for (const ServerReport& report : all.reports()) {
    for (const ServerReport::Partition& held : report.partitions()) {
      for (const std::string& name : held.scenes()) scenes[name] = false;
      for (const std::string& name : held.busy_scenes()) scenes[name] = true;
    }
  }
  return scenes;
}

void Roster::Note(const ServerReport& report) {
  servers_[report.address()] = {report, Time::clock::now()};
  for (const ServerReport::Partition& held : report.partitions()) {
    std::int64_t& latest = latest_terms_[held.number()];
    latest = std::max(latest, held.term());
  }
}

bool Roster::IsLive(const Entry& entry) const { return entry.heard + kLongestSilence > echoed_; }

Roster::Claim Roster::LatestClaim(int partition, bool with_own) const {
  Claim latest;
  for (const auto& [address, entry] : servers_) {
    if (!IsLive(entry) || (!with_own && address == self_.address)) continue;
    const auto& all = entry.report.partitions();
    const auto held = std::ranges::find(all, partition, &ServerReport::Partition::number);
    if (held == all.end()) continue;
    if (latest.server == nullptr || held->term() > latest.partition->term()) {
      latest = {&entry.report, &*held};
    }
  }
  return latest;
}

}  // namespace radartrack::server
