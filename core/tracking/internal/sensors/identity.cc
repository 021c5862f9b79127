#include "radartrack/core/tracking/internal/sensors/identity.h"

namespace radartrack {
namespace {

// Likelihood ratios, chosen by judgement: an address is unique but can be garbled, and a Mode A
// code is shared by a few aircraft at most.
constexpr double kSameAddress = 1000;
constexpr double kSameSquawk = 30;
constexpr double kOtherSquawk = 0.05;

bool BothKnown(std::uint32_t a, std::uint32_t b) { return a != Codes::kNone && b != Codes::kNone; }

void Settle(std::uint32_t seen, std::uint32_t& latest, std::uint32_t& settled) {
  if (seen == Codes::kNone) return;
  if (settled == Codes::kNone || seen == latest) settled = seen;
  latest = seen;
}

}  // namespace

double Identity::LikelihoodRatio(const Codes& seen) const {
  if (BothKnown(seen.address, settled_.address)) {
    const bool same = seen.address == settled_.address || seen.address == latest_.address;
    return same ? kSameAddress : 1 / kSameAddress;
  }
  if (BothKnown(seen.mode_a, settled_.mode_a)) {
    if (seen.mode_a != settled_.mode_a && seen.mode_a != latest_.mode_a) return kOtherSquawk;
    // Codes that end in 00, such as 1000, 1200 and 7000, are given to many aircraft at once.
    return seen.mode_a % 0100 == 0 ? Identity::kSharedCodeRatio : kSameSquawk;
  }
  return 1;
}

std::uint32_t KeyOf(const Codes& codes) {
  if (codes.address != Codes::kNone) return codes.address;
  return codes.mode_a == Codes::kNone || codes.mode_a % 0100 == 0 ? Codes::kNone
                                                                  : codes.mode_a | 1U << 31;
}

void Identity::Update(const Codes& seen) {
  Settle(seen.mode_a, latest_.mode_a, settled_.mode_a);
  Settle(seen.address, latest_.address, settled_.address);
}

}  // namespace radartrack
