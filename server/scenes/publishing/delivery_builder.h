#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "radartrack/server/scenes/publishing/selection.h"
#include "radartrack/server/scenes/subscription.h"

namespace radartrack::server {

// Gathers the updates that a selection takes into one delivery.
class DeliveryBuilder {
 public:
  explicit DeliveryBuilder(Selection& selection) : selection_(selection) {}

  void Offer(const UpdateSummary& summary, std::string_view bytes);
  bool full() const { return bytes_.size() + left_.size() * sizeof(std::uint64_t) >= kPartBytes; }
  Delivery Finish() &&;

 private:
  Selection& selection_;
  std::string bytes_;
  std::set<std::uint64_t> left_;
};

}  // namespace radartrack::server
