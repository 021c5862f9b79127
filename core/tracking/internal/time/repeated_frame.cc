#include "radartrack/core/tracking/internal/time/repeated_frame.h"

#include <algorithm>
#include <bit>

#include "radartrack/core/tracking/internal/support/hash.h"

namespace radartrack {

bool RepeatedFrame::WasSeen(const Measurement& plot) {
  constexpr std::size_t kLargestFrame = 20'000;
  // It is stored, so it is made here and not by a library that may change.
  std::uint64_t fingerprint = std::uint64_t{plot.codes.address} << 32 | plot.codes.mode_a;
  for (const double value :
       {plot.position_m.x, plot.position_m.y, double{plot.height_m}, double{plot.range_rate_mps}})
    fingerprint = std::rotl((fingerprint ^ std::bit_cast<std::uint64_t>(value)) * kGoldenRatio, 29);
  const auto place = std::ranges::lower_bound(seen, fingerprint);
  const bool found = place != seen.end() && *place == fingerprint;
  if (!found && seen.size() < kLargestFrame) seen.insert(place, fingerprint);
  repeats += found ? 1 : 0;
  return found;
}

}  // namespace radartrack
