#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/asterix/decoder_options.h"
#include "radartrack/core/formats/asterix/encoding/cat062_record.h"
#include "radartrack/server/access/address.h"

namespace radartrack::server {

inline constexpr std::string_view kAsterixInFlag = "--asterix-in";
inline constexpr std::string_view kCat062OutFlag = "--cat062-out";

// HOST:PORT, then any of ",KEY=VALUE": "239.1.1.1:8600,interface=eth1,from=10.0.0.5".
struct FeedAddress {
  Address address;
  std::string scene = "default";
  std::string interface;  // For multicast: a name or one of its addresses. Empty means by route.

  std::vector<std::string> from;     // In only: the senders that are heard. Empty means all.
  asterix::DecoderOptions decoding;  // In only.

  std::uint16_t id = 1;            // Out only: the SAC and SIC that the tracks bear.
  int ttl = 1;                     // Out only: the routers that multicast may cross, plus one.
  asterix::Cat062Options display;  // Out only.
  int status_period_s = 1;         // Out only: between CAT065 messages. Zero means none.
};

// `flag` is one of the two above. Throws std::runtime_error that names it and the rule.
FeedAddress ParseFeedAddress(std::string_view flag, std::string_view text);

}  // namespace radartrack::server
