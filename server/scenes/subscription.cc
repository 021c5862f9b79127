#include "radartrack/server/scenes/subscription.h"

#include "radartrack/proto/conversion.h"

namespace radartrack::server {

Delivery::Decoded Delivery::Decode() const {
  Decoded decoded{.cursor = cursor};
  for (const auto& bytes : encoded_updates) {
    google::protobuf::Arena arena;
    auto& response = *google::protobuf::Arena::CreateMessage<v1::SubscribeResponse>(&arena);
    response.ParseFromString(*bytes);
    for (const v1::TrackUpdate& update : response.updates())
      decoded.updates.push_back(FromProto(update));
    if (response.has_cursor())
      decoded.cursor = Cursor{response.cursor().epoch(), response.cursor().sequence()};
  }
  return decoded;
}

}  // namespace radartrack::server
