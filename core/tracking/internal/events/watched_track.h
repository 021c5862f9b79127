#pragma once

#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/support/prefetch.h"

namespace radartrack {

// A track's business with one zone or line.
struct Contact {
  std::uint32_t shape = 0;  // As ShapeIndex numbers it.
  // Of a zone that the track is in.
  double entered_s = 0;
  bool stayed = false;
  // Of a line that it has not yet cleared. If it has been on the line from the first, it came from
  // neither side.
  std::int32_t net_crossings = 0;
  bool from_neither_side = false;
};

// What events need to know of a confirmed track. The motion is that at its latest plot.
struct WatchedTrack {
  std::uint64_t id = 0;
  std::uint32_t frame = 0;  // As the Lookout numbers them.
  bool on_picture = false;
  bool has_height = false;
  std::uint32_t approaches = 0;  // That it is a part of now.
  double time_s = 0;
  Vector3 position_m;
  std::vector<Contact> contacts;
  Vector3 velocity_mps;
  // Of the horizontal position, of the velocity, and the mean of the two between them.
  Covariance2 pp;
  Covariance2 vv;
  Covariance2 pv;
};

// The watched tracks, by id. They lie together in memory, in the order that their history gives.
class WatchedTracks {
 public:
  // Null if there is none. Adding or removing a track invalidates the result.
  WatchedTrack* Find(std::uint64_t id) {
    std::uint32_t& guess = guesses_[id & (guesses_.size() - 1)];
    if (guess >= all.size() || all[guess].id != id) {
      const auto found = places_.find(id);
      if (found == places_.end()) return nullptr;
      guess = found->second;
    }
    return &all[guess];
  }

  [[gnu::always_inline]] void Fetch(std::uint64_t id) const {
    if (const std::uint32_t guess = guesses_[id & (guesses_.size() - 1)]; guess < all.size())
      Prefetch(all[guess]);
  }

  WatchedTrack& Add(std::uint64_t id) {
    places_[id] = all.size();
    if (2 * all.size() >= guesses_.size()) guesses_.resize(2 * guesses_.size());
    return all.emplace_back(WatchedTrack{.id = id});
  }

  void Remove(std::uint64_t id) {
    const std::uint32_t place = places_.at(id);
    places_[all.back().id] = place;
    places_.erase(id);
    std::swap(all[place], all.back());
    all.pop_back();
  }

  // To be called when `all` has been read from a checkpoint.
  void Index() {
    for (std::uint32_t place = 0; place < all.size(); ++place) places_[all[place].id] = place;
    guesses_.resize(std::bit_ceil(2 * all.size() + 1));
  }

  std::vector<WatchedTrack> all;

 private:
  std::unordered_map<std::uint64_t, std::uint32_t> places_;
  // A place for each value of an id's low bits, which spares most look-ups the hash table.
  std::vector<std::uint32_t> guesses_ = {0};
};

}  // namespace radartrack
