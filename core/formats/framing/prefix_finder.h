#pragma once

#include <cstddef>
#include <optional>

#include "radartrack/core/formats/asterix/bytes.h"

namespace radartrack::asterix {

// Finds where the blocks begin in the datagrams or lines of one sender. Many gateways put a few
// bytes of their own first: a channel, a length or a time.
class PrefixFinder {
 public:
  // The bytes from the first block on. Nothing if they are not ASTERIX and neither was anything
  // before them; once the sender is known, such bytes are damage, which the decoder reports.
  std::optional<Bytes> Blocks(Bytes bytes);

  // Whether a block of a decoded category has been found.
  bool known() const { return prefix_bytes_.has_value(); }

 private:
  std::optional<std::size_t> prefix_bytes_;
};

}  // namespace radartrack::asterix
