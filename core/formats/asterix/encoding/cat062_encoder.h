#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "radartrack/core/formats/asterix/encoding/cat062_record.h"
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
    std::uint64_t without_number = 0;  // All the track numbers were in use.
  };

  // `source` is the SAC and SIC of the tracker itself.
  explicit Cat062Encoder(std::uint16_t source, const Cat062Options& options = {})
      : source_(source), options_(options) {}

  Output Encode(std::span<const TrackUpdate> updates);

  // A snapshot lists every track, so at its end those that it left out are ended.
  void BeginSnapshot();
  Output EndSnapshot();
  // Ends every track, so that the display is not left with a picture that has stopped.
  Output EndAll();

  // A CAT065 block, which shows that the tracker is alive even when it has no tracks. A change of
  // `numbering` tells a display that the track numbers have started again.
  std::string StatusBlock(double time_s, bool operational, bool numbering) const;

 private:
  struct ListedTrack {
    std::uint16_t number = 0;
    bool in_snapshot = true;
    TrackHistory history;
  };

  void EncodeOne(const TrackUpdate& update, Output& output);
  void Append(const ListedTrack& track, bool first, bool last, Output& output);

  std::uint16_t source_;
  Cat062Options options_;
  std::optional<std::string> frame_;
  std::unordered_map<std::uint64_t, ListedTrack> tracks_;  // Those on the display.
  std::bitset<1 << 16> numbers_in_use_;
};

}  // namespace radartrack::asterix
