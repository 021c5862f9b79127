#pragma once

#include <cstdint>
#include <string>

#include "radartrack/core/formats/asterix/encoding/track_history.h"

namespace radartrack::asterix {

// What suits one display.
struct Cat062Options {
  std::uint8_t service = 1;
  int track_number_bits = 16;  // From 1 to 16.
  // The specification says not to use it, but older displays read the callsign only there.
  bool item_245 = true;
};

// A track's place on a display.
struct Listing {
  std::uint16_t number = 0;
  bool first = false;
  bool last = false;
};

// The record of a track's latest update, in edition 1.19. `source` is the tracker's SAC and SIC.
std::string SystemTrackRecord(const TrackHistory& track, const Listing& listing,
                              std::uint16_t source, const Cat062Options& options);

}  // namespace radartrack::asterix
