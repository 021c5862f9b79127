#include "radartrack/server/cluster/cluster.h"

#include <algorithm>
#include <condition_variable>
#include <list>
#include <thread>
#include <utility>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/server/cluster/cluster_metrics.h"
#include "radartrack/server/cluster/inspector.h"
#include "radartrack/server/cluster/tenure.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/storage/kafka/report_reader.h"

namespace radartrack::server {
namespace {

constexpr std::string_view kOutOfTouch = "this server cannot reach Kafka";
constexpr std::chrono::milliseconds kSteeringPeriod{100};
constexpr std::chrono::seconds kLongestSilence{4};

std::string AdvertisedAddress(const ClusterOptions& options, const Address& listen) {
  if (listen.port == 0) throw std::runtime_error("--kafka needs a fixed port in --listen");
  const Address address =
      options.advertise.empty() ? listen : ParseAddress("--advertise", options.advertise);
  if (address.host == "0.0.0.0" || address.host == "::" || address.port == 0) {
    throw std::runtime_error("--kafka needs --advertise HOST:PORT, where others reach this server");
  }
  return ToString(address);
}

}  // namespace

class Cluster::Member {
 public:
  Member(ClusterOptions options, StorageOptions retention, const Address& listen, Scenes& scenes,
         const Access& access, Metrics& metrics)
      : options_(std::move(options)),
        settings_(cluster::ReadSettings(options_.location)),
        metrics_(metrics),
        peers_(AdvertisedAddress(options_, listen), access),
        resources_{.retention = std::move(retention),
                   .scenes = scenes,
                   .roster = peers_.roster(),
                   .pool = pool_,
                   .on_change = [this] { Wake(true); },
                   .on_incompatible = [this](const std::string& reason) { Fail(reason); }} {
    scenes.LeaseUntil(Scenes::Time::min(), kOutOfTouch);
    metrics.OnScrape([this](const auto& add) { MeasureCluster(peers_.roster(), add); });
  }

  ~Member() {
    Stop();
    metrics_.OnScrape({});
  }

  Peers& peers() { return peers_; }

  void Start() {
    listener_ = std::jthread([this](const std::stop_token& stop) { Listen(stop); });
    steerer_ = std::jthread([this](const std::stop_token& stop) { Steer(stop); });
  }

  // The reports go on until the scenes are handed over, since the next owners wait for that.
  void Stop() {
    peers_.Stop();
    steerer_.request_stop();
    Wake(true);
    steerer_ = {};
    listener_ = {};
  }

  std::string failure() const {
    const std::scoped_lock lock(mutex_);
    return failure_;
  }

 private:
  // Connects, and then hears the servers' reports.
  void Listen(const std::stop_token& stop) {
    std::optional<cluster::ReportReader> reader;
    while (!stop.stop_requested() && !reader) {
      try {
        resources_.connection = std::make_shared<cluster::Connection>(options_.location, settings_,
                                                                      options_.partitions);
        cluster::CheckPartitions(*resources_.connection);
        reader.emplace(options_.location, settings_);
        faults().Set({"kafka-access"});
      } catch (const cluster::Denied& denied) {
        faults().Set({"kafka-access", denied.what(), true});
        std::this_thread::sleep_for(5 * kSteeringPeriod);
      } catch (const cluster::Outage& outage) {
        LogWarning("cluster", outage.what());
        std::this_thread::sleep_for(kSteeringPeriod);
      } catch (const std::exception& error) {
        return Fail(error.what());
      }
    }
    connected_ = reader.has_value();
    Wake(true);
    if (!reader) return;
    const Inspector inspector(resources_.connection, peers_, faults());
    for (auto heard = Roster::Time::clock::now(); !stop.stop_requested();) {
      std::optional<ServerReport> report;
      try {
        // A reader does not always find its place again in a topic that is new or has lost its end.
        if (Roster::Time::clock::now() > heard + kLongestSilence && !peers_.stopped()) {
          heard = Roster::Time::clock::now();
          reader.emplace(options_.location, settings_);
        }
        if (reader) report = reader->Next();
        if (!reader) std::this_thread::sleep_for(kSteeringPeriod);
      } catch (const cluster::Denied& denied) {
        faults().Set({"kafka-access", denied.what(), true});
      } catch (const cluster::Outage& outage) {
        LogWarning("cluster", outage.what());
      }
      if (!report) continue;
      heard = Roster::Time::clock::now();
      faults().Set({"kafka-access"});
      peers_.roster().HearFromKafka(*report);
      resources_.scenes.LeaseUntil(peers_.roster().InTouchUntil(), kOutOfTouch);
      Wake(false);
    }
  }

  void Steer(const std::stop_token& stop) {
    try {
      while (!stop.stop_requested()) {
        if (connected_ && !membership_) TakePart();
        Step([this](int partition) { return membership_->Of(partition); });
      }
    } catch (const std::exception& error) {
      Fail(error.what());
    }
    // The others rebalance while this server writes its checkpoints.
    const std::jthread leaving(
        [membership = std::move(membership_)]() mutable { membership = {}; });
    if (tenures_.empty()) return;
    while (!std::ranges::all_of(tenures_, &Tenure::vacant)) {
      if (!InTouch()) resources_.connection->Abandon();
      Step([](int) { return Assignment::kOthers; });
    }
    Report();
    resources_.connection->Flush();
  }

  void TakePart() {
    const int partitions = resources_.connection->partitions();
    peers_.roster().SetPartitions(partitions);
    for (int partition = 0; partition < partitions; ++partition) {
      tenures_.emplace_back(partition, resources_);
    }
    const std::string& address = peers_.roster().self().address;
    membership_ = std::make_unique<Membership>(options_.location, settings_, address, faults(),
                                               [this] { Wake(false); });
    LogInfo("joining the cluster " + options_.location.name + " as " + address);
  }

  void Step(const std::function<Assignment(int)>& assignment_of) {
    int partition = 0;
    for (Tenure& tenure : tenures_) tenure.Steer(assignment_of(partition++));
    std::unique_lock lock(mutex_);
    woken_.wait_for(lock, kSteeringPeriod, [this] { return awake_; });
    awake_ = false;
    const bool changed = std::exchange(changed_, false);
    lock.unlock();
    const Roster::Time now = Roster::Time::clock::now();
    if (!tenures_.empty() && (changed || now >= next_report_)) Report();
    if (now >= next_inquiry_ && !InTouch()) {
      next_inquiry_ = now + Roster::kReportPeriod;
      peers_.AskAround();
    }
    peers_.FollowRoster();
  }

  void Report() {
    ServerReport report;
    report.set_version(RADARTRACK_VERSION);
    report.set_log_format(cluster::kLogFormat);
    for (const Tenure& tenure : tenures_) tenure.Describe(report);
    for (const Faults::Fault& fault : faults().List()) report.add_faults(ValidUtf8(fault.words));
    peers_.roster().Issue(report);
    resources_.connection->Announce(report);
    next_report_ = Roster::Time::clock::now() + Roster::kReportPeriod - kSteeringPeriod / 2;
  }

  Faults& faults() { return resources_.scenes.faults(); }
  bool InTouch() { return Roster::Time::clock::now() <= peers_.roster().InTouchUntil(); }

  // `changed` is true if this server has news for the others.
  void Wake(bool changed) {
    const std::scoped_lock lock(mutex_);
    awake_ = true;
    changed_ |= changed;
    woken_.notify_one();
  }

  void Fail(const std::string& reason) {
    const std::scoped_lock lock(mutex_);
    if (failure_.empty()) failure_ = reason;
  }

  const ClusterOptions options_;
  const cluster::Settings settings_;
  Metrics& metrics_;
  Peers peers_;

  mutable std::mutex mutex_;
  std::condition_variable woken_;
  bool awake_ = false;
  bool changed_ = false;
  std::string failure_;

  ThreadPool pool_{1};
  Tenure::Resources resources_;
  std::atomic<bool> connected_ = false;

  // The steerer's own.
  std::list<Tenure> tenures_;
  std::unique_ptr<Membership> membership_;
  Roster::Time next_report_;
  Roster::Time next_inquiry_;

  std::jthread listener_;
  std::jthread steerer_;
};

Cluster::Cluster(const ClusterOptions& options, const StorageOptions& retention,
                 const Address& listen, Scenes& scenes, const Access& access, Metrics& metrics) {
  cluster::OnWarning(LogWarning);
  member_ = std::make_unique<Member>(options, retention, listen, scenes, access, metrics);
}

Cluster::~Cluster() = default;

Peers& Cluster::peers() { return member_->peers(); }

void Cluster::Join() { member_->Start(); }

bool Cluster::failed() const { return !member_->failure().empty(); }

void Cluster::Leave() {
  member_->Stop();
  if (failed()) throw std::runtime_error(member_->failure());
}

}  // namespace radartrack::server
