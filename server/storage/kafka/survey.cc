#include "radartrack/server/storage/kafka/survey.h"

#include <chrono>
#include <map>
#include <set>

#include "radartrack/server/storage/kafka/log_reader.h"
#include "radartrack/server/storage/kafka/report_reader.h"

namespace radartrack::cluster {
namespace {

constexpr std::chrono::milliseconds kListeningTime{1500};  // Several reports of each server.

PartitionSurvey::State StateOf(const recording::v1::ServerReport::Partition& held) {
  using enum PartitionSurvey::State;
  if (!held.serving()) return kMoving;
  return held.read_only() ? kReadOnly : kServing;
}

PartitionSurvey SurveyOrphan(Connection& connection, int partition) {
  Span span = connection.Bounds(partition);
  const std::optional<LogKey> last = LastKey(connection, partition, span);
  span.first = last ? std::max(span.first, last->recovery_start()) : span.end;
  std::set<std::string> scenes;
  ReadEntries(connection, partition, span, [&](const Place&, const LogEntry& entry) {
    scenes.insert(entry.scene());
    if (entry.deleted()) scenes.erase(entry.scene());
  });
  return {.lag_messages = static_cast<std::uint64_t>(span.end - span.first),
          .scenes = {scenes.begin(), scenes.end()}};
}

}  // namespace

ClusterSurvey Survey(const Location& location) {
  const Settings settings = ReadSettings(location);
  Connection connection(location, settings, std::nullopt);
  ReportReader reader(location, settings);
  std::map<std::string, recording::v1::ServerReport> servers;
  const auto deadline = std::chrono::steady_clock::now() + kListeningTime;
  while (std::chrono::steady_clock::now() < deadline) {
    if (const auto report = reader.Next()) servers[report->address()] = *report;
  }
  std::vector<PartitionSurvey> partitions(connection.partitions());
  std::map<int, std::int64_t> terms;
  std::vector<std::string> faults;
  for (const auto& [address, server] : servers) {
    for (const std::string& fault : server.faults())
      faults.push_back(std::string(address).append(": ").append(fault));
    for (const auto& held : server.partitions()) {
      if (held.number() < 0 || held.number() >= connection.partitions()) continue;
      if (held.term() < terms[held.number()]) continue;
      terms[held.number()] = held.term();
      partitions[held.number()] = {address,
                                   server.version(),
                                   StateOf(held),
                                   held.lag_messages(),
                                   held.queued_inputs(),
                                   {held.scenes().begin(), held.scenes().end()}};
    }
  }
  for (int number = 0; number < connection.partitions(); ++number) {
    if (!terms.contains(number)) partitions[number] = SurveyOrphan(connection, number);
  }
  return {partitions, faults};
}

}  // namespace radartrack::cluster
