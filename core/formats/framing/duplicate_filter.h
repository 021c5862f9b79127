#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "radartrack/core/formats/asterix/bytes.h"

namespace radartrack::asterix {

// Recognises the second copy of a datagram that came over two redundant networks, or that a
// mirror port delivered twice. Its memory is fixed.
class DuplicateFilter {
 public:
  DuplicateFilter();

  // `path` is any number that tells one way through the network from another.
  bool IsDuplicate(Bytes payload, std::uint64_t path, double arrival_s);

 private:
  struct Seen {
    std::uint64_t hash = 0;
    std::uint64_t path = 0;
    std::uint64_t number = 0;  // From 1.
    double arrival_s = 0;
  };

  std::vector<std::array<Seen, 4>> buckets_;
  std::uint64_t count_ = 0;
};

}  // namespace radartrack::asterix
