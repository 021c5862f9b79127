#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "radartrack/core/evaluation/scenario.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::bench {

// A scenario as the messages that a producer would send.
struct ServiceLoad {
  // A staring radar's frame is one batch, closed by a clock tick. A rotating radar's plots go a
  // thousand at a time.
  explicit ServiceLoad(const Scenario& scenario);

  SceneConfig config;
  std::vector<v1::IngestRequest> batches;
  std::int64_t plots = 0;
  bool brief = false;  // Whether its subscribers ask for brief updates.
  // As many of the tracker's updates as one batch causes on average.
  v1::SubscribeResponse typical_response;
};

struct Delivery {
  double elapsed_s = 0;  // From the first batch sent until every subscriber has every update.
  // For each batch that caused updates: from when it was due until the first subscriber had them.
  std::vector<double> latencies_s;
};

// Sends `load` to a service that has just started at `address`, with lossless subscribers that each
// have their own connection. A batch is due every `interval`; at zero, as soon as they keep up.
Delivery Deliver(const std::string& address, const ServiceLoad& load, int subscribers,
                 std::chrono::duration<double> interval = {});

}  // namespace radartrack::bench
