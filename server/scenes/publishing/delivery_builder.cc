#include "radartrack/server/scenes/publishing/delivery_builder.h"

#include <utility>

namespace radartrack::server {

void DeliveryBuilder::Offer(const UpdateSummary& summary, std::string_view bytes) {
  switch (selection_.Take(summary, bytes)) {
    case Selection::Action::kSend:
      bytes_ += bytes;
      left_.erase(summary.track_id);
      break;
    case Selection::Action::kAnnounceLeft:
      left_.insert(summary.track_id);
      break;
    case Selection::Action::kSkip:
      break;
  }
}

Delivery DeliveryBuilder::Finish() && {
  Delivery delivery;
  delivery.left_track_ids.assign(left_.begin(), left_.end());
  if (!bytes_.empty()) {
    delivery.encoded_updates.push_back(std::make_shared<const std::string>(std::move(bytes_)));
  }
  return delivery;
}

}  // namespace radartrack::server
