#pragma once

#include <bitset>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <vector>

#include "radartrack/core/formats/framing/capture_file.h"
#include "radartrack/core/formats/framing/packet.h"

namespace radartrack::asterix {

// Joins IP fragments that come in any order. It works on a bounded number of datagrams at once.
class Reassembler {
 public:
  // A datagram of which some fragments never came.
  struct Abandoned {
    std::uint64_t hosts = 0;
    std::uint64_t offset = 0;  // Of the first packet that did.
    std::uint64_t number = 0;
  };

  explicit Reassembler(std::function<void(const Abandoned&)> on_abandoned);

  // The whole datagram, if `fragment` completes one. It lasts until the next call.
  std::optional<Bytes> Add(const NetworkPacket& fragment, const CapturedPacket& captured);
  void AbandonAll();

 private:
  static constexpr std::size_t kUnitBytes = 8;
  static constexpr std::size_t kMaxBytes = 1 << 16;

  struct Partial {
    Abandoned origin;
    std::uint64_t path = 0;
    std::uint32_t id = 0;
    double time_s = 0;
    std::optional<std::size_t> size;
    std::vector<std::uint8_t> bytes;
    std::bitset<kMaxBytes / kUnitBytes> received;
  };

  void AbandonOldest();

  std::function<void(const Abandoned&)> on_abandoned_;
  std::list<Partial> partials_;  // Oldest first.
  std::vector<std::uint8_t> whole_;
};

}  // namespace radartrack::asterix
