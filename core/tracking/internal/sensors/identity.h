#pragma once

#include <cstdint>

#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/plot.h"

namespace radartrack {

// The identities of a plot, or those that a track has settled on.
struct Codes {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // These mark an address that is a ship's MMSI, and one that is no aircraft's own.
  static constexpr std::uint32_t kMmsi = 1U << 30;
  static constexpr std::uint32_t kNonIcao = 1U << 24;

  static Codes Of(const Plot& plot) {
    return {plot.mode_a ? *plot.mode_a : kNone, plot.mode_s ? *plot.mode_s
                                                : plot.mmsi ? *plot.mmsi | kMmsi
                                                : plot.non_icao_address
                                                    ? *plot.non_icao_address | kNonIcao
                                                    : kNone};
  }

  std::uint32_t mode_a = kNone;
  std::uint32_t address = kNone;

  bool operator==(const Codes&) const = default;
};

// The address, or else a Mode A code that is one aircraft's own, or else Codes::kNone.
std::uint32_t KeyOf(const Codes& codes);
inline bool IsAddress(std::uint32_t key) { return key < 1U << 31; }

// A track's codes. A Mode A code only weighs on association, because it is shared, garbled and
// changed in flight. An address that has been seen twice running is the track's for good.
class Identity {
 public:
  // A higher likelihood ratio than this comes only from a code that is one target's own.
  static constexpr double kSharedCodeRatio = 2;

  const Codes& codes() const { return settled_; }

  std::uint32_t key() const { return KeyOf(settled_); }

  // How much likelier `seen` is from this track's target than from another.
  double LikelihoodRatio(const Codes& seen) const;

  bool established() const { return established_; }
  // Whether the two have established addresses that differ, and so are of two targets.
  bool Excludes(const Identity& other) const {
    return established_ && other.established_ && settled_.address != other.settled_.address;
  }

  // A code replaces another only when it is seen twice running.
  void Update(const Codes& seen);
  // Takes the address of another track of the same target, unless its own is as sure.
  void Inherit(const Identity& other);

 private:
  friend struct Schema<Identity>;

  Codes settled_;
  std::uint32_t latest_address_ = Codes::kNone;
  std::uint16_t latest_mode_a_ = UINT16_MAX;
  bool established_ = false;
};

}  // namespace radartrack
