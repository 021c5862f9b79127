#pragma once

#include <optional>

#include "radartrack/recording/v1/cluster.pb.h"
#include "radartrack/server/storage/kafka/kafka.h"

namespace radartrack::cluster {

// Hears what a cluster's servers report from now on. For one thread at a time.
class ReportReader {
 public:
  // Throws Outage.
  ReportReader(const Location& location, Settings settings);
  ~ReportReader();

  // Waits a tenth of a second at most.
  std::optional<recording::v1::ServerReport> Next();

 private:
  Client consumer_;
  Topic topic_;
};

}  // namespace radartrack::cluster
