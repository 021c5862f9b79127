#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/tracking/scene_status.h"

namespace radartrack::server {

// How long batches took, from their arrival to the publication of their updates.
struct LatencyHistogram {
  static constexpr auto kBoundsS =
      std::to_array({0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1.0, 5.0});

  // Each is of the batches above the bound before. The last is of those above every bound.
  std::array<std::uint64_t, kBoundsS.size() + 1> counts{};
  double sum_s = 0;

  void Add(double latency_s) {
    ++counts.at(std::ranges::lower_bound(kBoundsS, latency_s) - kBoundsS.begin());
    sum_s += latency_s;
  }
};

// A scene at one moment. Counts outside `status` are since the server started.
struct SceneReport {
  std::string name;
  std::string set_aside;  // Why it does not run, if it does not.
  SceneStatus status;
  std::uint64_t update_sequence = 0;
  std::optional<std::chrono::steady_clock::time_point>
      clock_moved;  // When `status.time_s` last did.
  // The status's count falls when a plot proves bad later. This one does not, for Prometheus.
  std::uint64_t most_plots_accepted = 0;

  std::uint64_t queued_inputs = 0;
  std::uint64_t plots_dropped = 0;  // Offered, but there was no room in the queue, memory or disk.
  std::uint64_t duplicate_batches = 0;
  std::uint64_t batches_over_budget = 0;
  LatencyHistogram latency;

  std::uint64_t subscribers = 0;
  std::uint64_t subscriber_backlog = 0;  // Updates by which the slowest subscriber is behind.
  std::uint64_t conflations = 0;         // Times that a subscriber was too slow for every update.

  bool has_tracks() const {
    return status.counters.tracks_confirmed + status.counters.tracks_coasting > 0;
  }
};

}  // namespace radartrack::server
