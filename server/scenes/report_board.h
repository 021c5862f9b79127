#pragma once

#include <algorithm>
#include <mutex>
#include <utility>

#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/server/scenes/scene_report.h"

namespace radartrack::server {

// A scene's latest report and configuration, which any thread can read without waiting for the
// scene's strand.
class ReportBoard {
 public:
  SceneReport Report() const { return Locked(report_); }
  SceneConfig Config() const { return Locked(config_); }
  // Only the strand changes the status, so the strand alone may read it here, without a lock.
  const SceneStatus& status() const { return report_.status; }

  template <typename Edit>
  void Change(const Edit& edit) {
    const std::scoped_lock lock(mutex_);
    edit(report_);
  }

  void Post(SceneStatus status, std::uint64_t update_sequence) {
    const std::scoped_lock lock(mutex_);
    report_.most_plots_accepted =
        std::max(report_.most_plots_accepted, status.counters.plots_accepted);
    if (std::exchange(posted_, true) && status.time_s != report_.status.time_s)
      report_.clock_moved = std::chrono::steady_clock::now();
    report_.status = std::move(status);
    report_.update_sequence = update_sequence;
  }

  void Post(const SceneConfig& config) {
    const std::scoped_lock lock(mutex_);
    config_ = config;
  }

 private:
  template <typename Value>
  Value Locked(const Value& value) const {
    const std::scoped_lock lock(mutex_);
    return value;
  }

  mutable std::mutex mutex_;
  SceneReport report_;
  bool posted_ = false;
  SceneConfig config_;
};

}  // namespace radartrack::server
