#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// What a recording leaves out.
struct Thinning {
  bool tentative = false;  // If so, tracks before they are confirmed.
  // All but a track's first update in each such interval, and its end. Zero keeps them all.
  double interval_s = 0;
  std::uint64_t track_stride = 1;  // The tracks whose id this does not divide.
};

// A run's updates as the scope's JSON, in a bounded number of bytes.
//
// When it is full, it thins what it has, and treats what follows alike, so that the end of a log is
// as detailed as its start. Tentative tracks go first. Then updates are spaced out, for as long as
// that frees much; where it would not, because tracks are many and short, whole tracks go.
class ThinnedUpdates {
 public:
  struct Entry {
    double time_s = 0;
    double offset_s = 0;
    std::uint64_t track_id = 0;
    bool ever_confirmed = false;
    bool ends = false;  // It takes the track off the picture.
    std::string json;
  };

  explicit ThinnedUpdates(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  void Add(const TrackUpdate& update, double offset_s);
  // Thins until a quarter of the bytes are freed.
  void Shrink();

  const std::deque<Entry>& entries() const { return entries_; }
  const Thinning& thinning() const { return thinning_; }

 private:
  bool Admit(const Entry& entry);
  void Coarsen();
  void Refilter();

  std::size_t max_bytes_;
  std::size_t bytes_ = 0;
  std::deque<Entry> entries_;
  Thinning thinning_;
  // For each track on the picture, the interval in which its latest entry lies.
  std::unordered_map<std::uint64_t, double> latest_interval_;
  std::size_t continuations_ = 0;  // Entries that neither start a track nor end it.
};

}  // namespace radartrack
