#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_status.h"

namespace radartrack::server {

struct Growth {
  std::size_t plots = 0;
  std::set<std::string_view> new_sensors;
};

// An estimate of the most memory that a scene's tracks need, from the tracker's counts. It decides
// only which batches are let in, so recovery and replay do not depend on it.
class Footprint {
 public:
  // A `stored` scene also needs room to write its checkpoint, and to read it again.
  explicit Footprint(bool stored = false) : stored_(stored) {}

  // Call it after each change to the scene.
  void Observe(const SceneStatus& status);

  std::uint64_t tracks_and_waiting_plots() const { return tracks_ + waiting_plots_; }
  std::size_t sensors() const { return sensors_.size(); }
  // Adds what a batch could bring. Its texts must outlive `growth`.
  void Foresee(const std::vector<Input>& inputs, Growth& growth) const;
  // If each plot that waits in the tracker, and each that is foreseen, were to start a track.
  std::size_t BytesWith(const Growth& growth = {}) const;

  // What it takes to restore a checkpoint of this size.
  static std::size_t BytesToRestore(std::size_t checkpoint_bytes) { return 3 * checkpoint_bytes; }

 private:
  bool stored_;
  std::uint64_t max_tracks_ = 0;
  std::uint64_t max_sensors_ = 0;
  std::uint64_t tracks_ = 0;
  std::uint64_t most_tracks_ = 0;
  std::uint64_t waiting_plots_ = 0;
  std::set<std::string, std::less<>> sensors_;
};

}  // namespace radartrack::server
