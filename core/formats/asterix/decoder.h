#pragma once

#include <array>
#include <bitset>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/asterix/decoder_options.h"
#include "radartrack/core/formats/asterix/timing/timeline.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// Turns the datagrams of one log or feed into plots and sensor reports. A block is taken whole or
// not at all. Memory is bounded, and nothing is allocated for a record.
class Decoder {
 public:
  // `report` is told of every block, and must outlive the decoder. See AsterixOptions for `date`.
  Decoder(std::optional<std::chrono::sys_days> date, ReadReport& report,
          DecoderOptions options = {});

  // Call Next until it is false between any two datagrams.
  void Decode(const Datagram& datagram);
  bool Next(Input& input) { return timeline_.Next(input); }

  // For the datagrams that follow, as when they come from another feed. The names stay.
  void SetOptions(const DecoderOptions& options) {
    options_.cat021_edition = options.cat021_edition;
    options_.skipped_categories = options.skipped_categories;
  }

  // Stops holding plots back for a better time: at the end of a log, or on a live feed.
  void StopWaiting() { timeline_.StopWaiting(); }

 private:
  // The cause, if the block is damaged.
  std::optional<std::string> DecodeBlock(Bytes block, const std::optional<Arrival>& arrival);
  bool Decodes(std::uint8_t category) const;
  const Profile* ChooseProfile(Bytes block);
  void NoteSource(const Profile& profile, Bytes block);
  void Count(std::uint8_t category, std::uint64_t count);
  bool FromKnownSource(Bytes bytes) const;
  bool IsTrailer(Bytes rest) const;
  std::size_t DistanceToNextBlock(Bytes rest, bool lengths_hold) const;

  ReadReport& report_;
  DecoderOptions options_;
  Cat021Editions editions_;
  Timeline timeline_;
  std::bitset<1 << 16> known_sources_;
  // Stands in for a source that a whole block omits, as on a line with one radar.
  std::optional<std::uint16_t> only_source_ = 0;
  bool any_radar_ = false;
  // The report's counters, by category, once they are needed.
  std::array<std::uint64_t*, 256> records_read_{};
  std::array<std::uint64_t*, 256> blocks_skipped_{};
};

}  // namespace radartrack::asterix
