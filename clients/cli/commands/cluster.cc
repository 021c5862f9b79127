#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/server/storage/kafka/export.h"
#include "radartrack/server/storage/kafka/import.h"
#include "radartrack/server/storage/kafka/kafka.h"
#include "radartrack/server/storage/kafka/survey.h"

namespace radartrack::cli {
namespace {

constexpr auto kPartitionStates = std::to_array({"orphan", "moving", "read-only", "serving"});

class ClusterCommand : public Command {
  void Declare(Flags& flags) override {
    flags.Add("--kafka", "BROKERS", location_.brokers, "The cluster's Kafka")
        ->envname("RADARTRACK_KAFKA")
        ->required();
    flags.Add("--cluster", "NAME", location_.name, "Its name (default: radartrack)")
        ->envname("RADARTRACK_CLUSTER");
    flags
        .Add("--kafka-config", "FILE", location_.settings_file,
             "librdkafka settings, as KEY=VALUE lines")
        ->envname("RADARTRACK_KAFKA_CONFIG");
    flags.Add("--import", "DATA_DIR", import_, "Move a stopped server's scenes into the cluster");
    flags
        .Add("--partitions", "COUNT", partitions_,
             "If --import has to create the cluster (default: 32)")
        ->check(Within(1, 1024));
    flags.Add("--export", "NEW_DIR", export_, "Copy the cluster's recording to a data folder");
  }

  void Run() override {
    if (!import_.empty() && !export_.empty())
      throw UsageError("give --import or --export, not both");
    if (const std::string fault = cluster::CheckName(location_.name); !fault.empty()) {
      throw UsageError("--cluster " + fault);
    }
    cluster::OnWarning([](std::string_view, std::string_view message) { PrintWarning(message); });
    try {
      if (!import_.empty()) return Import();
      export_.empty() ? ShowOwners() : Export();
    } catch (const cluster::Outage& outage) {
      throw CommandError(ExitCode::kUnavailable, outage.what());
    }
  }

  void Import() const {
    cluster::Import(import_, location_, partitions_, [](const std::string& scene, bool moved) {
      PrintNote(fmt::format("Scene {:?} {}", scene, moved ? "was moved" : "is there already"));
    });
  }

  void Export() const {
    const recording::BackupSummary copied = cluster::Export(location_, export_);
    PrintNote(fmt::format("Copied {} and {}, {:.1f} MB", Counted(copied.scenes, "scenes"),
                          Counted(copied.records, "records"), copied.bytes / 1e6));
  }

  void ShowOwners() const {
    const auto [partitions, faults] = cluster::Survey(location_);
    std::size_t width = 5;
    for (const auto& partition : partitions) width = std::max(width, partition.owner.size());
    OutputFile output("-");
    const auto print = [&](const auto&... cells) {
      const std::string line =
          fmt::format("{1:>9}  {2:<{0}}  {3:<7}  {4:<9}  {5:>6}  {6:>6}  {7}", width, cells...);
      output.stream() << Printable(line.substr(0, line.find_last_not_of(' ') + 1)) << '\n';
    };
    print("partition", "owner", "release", "state", "lag", "queued", "scenes");
    std::size_t number = 0;
    std::size_t unserved = 0;
    for (const auto& [owner, version, state, lag, queued, scenes] : partitions) {
      print(number++, owner.empty() ? "-" : owner, version.empty() ? "-" : version,
            kPartitionStates.at(static_cast<std::size_t>(state)), lag, queued,
            fmt::format("{}", fmt::join(scenes, ", ")));
      unserved += state == cluster::PartitionSurvey::State::kServing ? 0 : 1;
    }
    output.Close();
    std::ranges::for_each(faults, PrintWarning);
    if (unserved == 0 && faults.empty()) return;
    if (unserved == 0)
      throw CommandError(ExitCode::kUnavailable,
                         "the servers report " + Counted(faults.size(), "faults"));
    throw CommandError(ExitCode::kUnavailable,
                       fmt::format("no server serves {}", Counted(unserved, "partitions")));
  }

  cluster::Location location_;
  std::string import_;
  std::string export_;
  int partitions_ = cluster::kDefaultPartitions;
};

const Registration<ClusterCommand> kClusterCommand(
    {.name = "cluster",
     .summary = "Show who owns a cluster's scenes, or move data in or out",
     .examples = "radartrack cluster --kafka kafka:9092\n"
                 "radartrack cluster --kafka kafka:9092 --import /var/lib/radartrack"});

}  // namespace
}  // namespace radartrack::cli
