#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/recording/v1/cluster.pb.h"

namespace radartrack::server {

using recording::v1::ServerReport;
using recording::v1::ServerReports;

// What a cluster's servers last reported, and so who owns each partition. Thread-safe.
//
// A server hears its own reports back from Kafka, in order with the others'. So it knows how
// current it is, and takes another for silent only by that measure: while Kafka is away, the last
// owners stand.
class Roster {
 public:
  using Time = std::chrono::steady_clock::time_point;

  struct Server {
    std::string address;
    std::string key;

    auto operator<=>(const Server&) const = default;
  };

  static constexpr std::chrono::milliseconds kReportPeriod{400};

  explicit Roster(std::string own_address);

  const Server& self() const { return self_; }
  bool IsOwnKey(std::string_view key) const;
  // 0 until Kafka has been reached.
  int partitions() const;
  void SetPartitions(int partitions);

  // Signs and dates this server's report, which counts here at once.
  void Issue(ServerReport& report);
  void HearFromKafka(const ServerReport& report);
  void HearFromPeer(const ServerReports& reports);
  Time InTouchUntil() const;

  // Terms are offsets, and start again if the log is lost. So a claim forgets those before it.
  void NoteClaim(int partition, std::int64_t term);
  std::int64_t LatestTerm(int partition) const;

  // Nothing, unless the live server with the latest claim is serving.
  std::optional<Server> OwnerOf(int partition) const;
  std::optional<Server> OwnerOf(std::string_view scene) const;
  // The latest claim that another live server has not given up.
  std::optional<ServerReport::Partition> OthersClaim(int partition) const;
  // Of the live servers, each with only the partitions on which it has the latest claim.
  ServerReports Reports() const;
  // Every scene's name, and whether it has tracks.
  std::map<std::string, bool> Scenes() const;

 private:
  struct Entry {
    ServerReport report;
    Time heard;
  };
  struct Claim {
    const ServerReport* server = nullptr;
    const ServerReport::Partition* partition = nullptr;
  };

  // These need the lock.
  void Note(const ServerReport& report);
  bool IsLive(const Entry& entry) const;
  Claim LatestClaim(int partition, bool with_own) const;

  const Server self_;
  mutable std::mutex mutex_;
  int partitions_ = 0;
  std::map<std::string, Entry> servers_;  // By address.
  std::map<int, std::int64_t> latest_terms_;
  Time echoed_;  // When the last of its own reports that came back was sent.
};

}  // namespace radartrack::server
