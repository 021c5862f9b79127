#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/logs/log_input.h"
#include "radartrack/clients/cli/remote/replay_clock.h"
#include "radartrack/clients/cli/reports/tracking_report.h"
#include "radartrack/clients/cpp/producer.h"
#include "radartrack/clients/cpp/subscriber.h"

namespace radartrack::cli {

// Sends a log to a scene, in time with the log's own clock, and reports what the server says of it.
class LogSender {
 public:
  struct Options {
    std::string scene;
    std::optional<double> speed;  // If unset, as fast as the server goes.
    // A lossless subscriber that the sender never leaves far behind, and waits for at the end.
    const client::Subscriber* follower = nullptr;
    bool gzip = false;
    bool live = false;  // Whether the server runs the scene's clock on when the input stops.
  };

  LogSender(const client::Client& client, Options options, TrackingReport& report);
  LogSender(const LogSender&) = delete;
  LogSender& operator=(const LogSender&) = delete;
  ~LogSender();

  // Returns, once all is acknowledged, how many plots were accepted, rejected and late.
  SceneCounters Send(LogInput& log);
  // Waits until the server has applied, and the follower has heard of, all that has been read.
  void Drain();

 private:
  void WaitUntilDue(const Input& input);
  void SendBatch();
  void ReportAcknowledgements();

  Options options_;
  TrackingReport& report_;
  ReplayClock clock_;
  std::optional<std::chrono::steady_clock::time_point> start_;
  std::vector<Input> batch_;
  std::uint64_t plots_sent_ = 0;
  SceneCounters counters_;
  std::uint64_t update_sequence_ = 0;

  std::mutex mutex_;
  std::vector<client::Acknowledgement> unreported_;
  client::Producer producer_;
};

}  // namespace radartrack::cli
