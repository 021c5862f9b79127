#include "radartrack/core/formats/framing/packet.h"

#include <pcap/dlt.h>

#include <algorithm>
#include <functional>

namespace radartrack::asterix {
namespace {

constexpr std::uint8_t kUdpProtocol = 17;

struct Link {
  int type;
  std::size_t header_bytes;
  std::optional<std::size_t> ether_type_offset;  // Without one, IP follows.
};

constexpr Link kLinks[] = {{DLT_EN10MB, 14, 12},    {DLT_LINUX_SLL, 16, 14},
                           {DLT_LINUX_SLL2, 20, 0}, {DLT_NULL, 4},
                           {DLT_LOOP, 4},           {DLT_RAW, 0},
                           {DLT_IPV4, 0},           {DLT_IPV6, 0}};

std::uint64_t HashOf(Bytes bytes) { return std::hash<std::string_view>()(AsText(bytes)); }

// Leaves out the link's padding. A sender that offloads segmentation records a length of zero.
Bytes UpTo(Bytes bytes, std::size_t size) {
  return size > 0 && size < bytes.size() ? bytes.first(size) : bytes;
}

std::optional<NetworkPacket> OpenIpv4(Bytes ip) {
  if (ip.size() < 20 || ip[9] != kUdpProtocol) return std::nullopt;
  const std::uint32_t fragment = BigEndian(&ip[6], 2);
  return NetworkPacket{.payload = After(UpTo(ip, BigEndian(&ip[2], 2)), 4 * (ip[0] & 0x0F)),
                       .hosts = HashOf(ip.subspan(12, 8)),
                       .fragment_id = BigEndian(&ip[4], 2),
                       .fragment_offset = 8 * (fragment & 0x1FFF),
                       .more_fragments = (fragment & 0x2000) != 0};
}

std::optional<NetworkPacket> OpenIpv6(Bytes ip) {
  constexpr std::uint8_t kHopOptions = 0, kRouting = 43, kFragment = 44, kTargetOptions = 60;
  if (ip.size() < 40) return std::nullopt;
  NetworkPacket packet{.payload = UpTo(After(ip, 40), BigEndian(&ip[4], 2)),
                       .hosts = HashOf(ip.subspan(8, 32))};
  for (std::uint8_t next = ip[6]; next != kUdpProtocol;) {
    const Bytes header = packet.payload;
    if (header.size() < 8) return std::nullopt;
    if (next == kFragment) {
      packet.fragment_id = BigEndian(&header[4], 4);
      packet.fragment_offset = BigEndian(&header[2], 2) & 0xFFF8;
      packet.more_fragments = (header[3] & 1) != 0;
    } else if (next != kHopOptions && next != kRouting && next != kTargetOptions) {
      return std::nullopt;
    }
    packet.payload = After(header, next == kFragment ? 8 : 8 * (header[1] + 1));
    next = header[0];
  }
  return packet;
}

std::optional<NetworkPacket> OpenIp(Bytes ip) {
  const int version = ip.empty() ? 0 : ip[0] >> 4;
  if (version == 4) return OpenIpv4(ip);
  if (version == 6) return OpenIpv6(ip);
  return std::nullopt;
}

}  // namespace

bool IsSupportedLink(int link_type) {
  return std::ranges::count(kLinks, link_type, &Link::type) > 0;
}

std::optional<NetworkPacket> OpenFrame(Bytes frame, int link_type) {
  constexpr std::uint32_t kIpv4 = 0x0800, kIpv6 = 0x86DD, kLongestIeeeFrame = 1500;
  constexpr std::size_t kLlcHeaderBytes = 3;

  const Link* const link = std::ranges::find(kLinks, link_type, &Link::type);
  if (link == std::end(kLinks) || frame.size() < link->header_bytes) return std::nullopt;
  Bytes rest = After(frame, link->header_bytes);
  std::uint32_t type =
      link->ether_type_offset ? BigEndian(&frame[*link->ether_type_offset], 2) : kIpv4;
  while ((type == 0x8100 || type == 0x88A8 || type == 0x9100) && rest.size() >= 4) {  // VLAN tags.
    type = BigEndian(&rest[2], 2);
    rest = After(rest, 4);
  }

  if (link_type == DLT_EN10MB && type <= kLongestIeeeFrame) {
    const std::uint64_t hosts = HashOf(frame.first(12));
    return NetworkPacket{After(UpTo(rest, type), kLlcHeaderBytes), false, hosts, hosts};
  }
  std::optional<NetworkPacket> packet =
      type == kIpv4 || type == kIpv6 ? OpenIp(rest) : std::nullopt;
  if (packet) packet->path = packet->hosts ^ HashOf(frame.first(frame.size() - rest.size()));
  return packet;
}

}  // namespace radartrack::asterix
