#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace radartrack::cli {

// A line of progress on standard error, if that is a terminal and the work takes a while.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);

  // Whether it is time to call Show again.
  bool Due() const { return enabled_ && std::chrono::steady_clock::now() >= next_; }
  // `fraction` is unknown for a pipe.
  void Show(std::optional<double> fraction, std::uint64_t plots, double log_time_s);

 private:
  bool enabled_;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace radartrack::cli
