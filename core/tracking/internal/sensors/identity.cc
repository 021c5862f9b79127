#include "radartrack/core/tracking/internal/sensors/identity.h"

#include <utility>

namespace radartrack {
namespace {

// Likelihood ratios, chosen by judgement: an address is unique but can be garbled, and a Mode A
// code is shared by a few aircraft at most.
constexpr double kSameAddress = 1000;
constexpr double kSameSquawk = 30;
constexpr double kOtherSquawk = 0.05;

bool BothKnown(std::uint32_t a, std::uint32_t b) { return a != Codes::kNone && b != Codes::kNone; }

}  // namespace

double Identity::LikelihoodRatio(const Codes& seen) const {
  if (BothKnown(seen.address, settled_.address)) {
    if (seen.address == settled_.address) return kSameAddress;
    if (seen.address != latest_address_) return 1 / kSameAddress;
    // Garbling does not give one wrong address twice running, so that is some target's own.
    return established_ ? 0 : kSameAddress;
  }
  if (BothKnown(seen.mode_a, settled_.mode_a)) {
    if (seen.mode_a != settled_.mode_a && seen.mode_a != latest_mode_a_) return kOtherSquawk;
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
  if (seen.mode_a != Codes::kNone) {
    const bool same = std::exchange(latest_mode_a_, seen.mode_a) == seen.mode_a;
    if (same || settled_.mode_a == Codes::kNone) settled_.mode_a = seen.mode_a;
  }
  if (seen.address == Codes::kNone) return;
  const bool again = std::exchange(latest_address_, seen.address) == seen.address;
  if (!established_ && (again || settled_.address == Codes::kNone)) settled_.address = seen.address;
  established_ |= again;
}

void Identity::Inherit(const Identity& other) {
  if (other.settled_.address == Codes::kNone || established_) return;
  if (!other.established_ && settled_.address != Codes::kNone) return;
  settled_.address = latest_address_ = other.settled_.address;
  established_ = other.established_;
}

}  // namespace radartrack
