#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack::asterix {

// Writes one scene's track updates as CAT062 system tracks (edition 1.19), for a display.
//
// A display has one plane, so only one frame is sent: the scene's, or until a track appears in
// that, the first unplaced radar's. A lost track is ended, and begun again if it returns.
class Cat062Encoder {
 public:
  // Each block fits in one Ethernet frame.
  static constexpr std::size_t kMaxDatagramBytes = 1400;

  struct Output {
    std::vector<std::string> blocks;
    std::uint64_t records = 0;
    // Updates that were left out.
    std::uint64_t in_other_frames = 0;
    std::uint64_t without_number = 0;  // All 65,536 track numbers were in use.
  };

  // `source` is the SAC and SIC of the tracker itself.
  explicit Cat062Encoder(std::uint16_t source) : source_(source) {}

  Output Encode(std::span<const TrackUpdate> updates);

 private:
  std::optional<std::string> EncodeOne(const TrackUpdate& update, Output& output);

  std::uint16_t source_;
  std::optional<std::string> frame_;
  std::unordered_map<std::uint64_t, std::uint16_t> numbers_;  // Of the tracks on the display.
  std::bitset<1 << 16> numbers_in_use_;
};

}  // namespace radartrack::asterix
