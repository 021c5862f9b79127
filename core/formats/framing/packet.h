#pragma once

#include <cstdint>
#include <optional>

#include "radartrack/core/formats/asterix/bytes.h"

namespace radartrack::asterix {

// What a captured frame carries above its link and network layers.
struct NetworkPacket {
  // A UDP datagram with its header, or a fragment of one. It is short if the capture cut it.
  Bytes payload;
  bool udp = true;          // If not, `payload` came straight from an IEEE 802.2 frame.
  std::uint64_t hosts = 0;  // A hash of the sender's and the receiver's addresses.
  std::uint64_t path = 0;   // A hash of those and of the link layer's header.

  std::uint32_t fragment_id = 0;
  std::size_t fragment_offset = 0;
  bool more_fragments = false;
};

// Whether frames of this libpcap link type can be opened.
bool IsSupportedLink(int link_type);

// Nothing for a frame of any other protocol.
std::optional<NetworkPacket> OpenFrame(Bytes frame, int link_type);

}  // namespace radartrack::asterix
