#include "radartrack/server/scenes/subscription.h"

#include "radartrack/proto/conversion.h"

namespace radartrack::server {

std::vector<TrackUpdate> Delivery::DecodeUpdates() const {
  std::vector<TrackUpdate> updates;
  for (const auto& bytes : encoded_updates) {
    google::protobuf::Arena arena;
    auto& response = *google::protobuf::Arena::CreateMessage<v1::SubscribeResponse>(&arena);
    response.ParseFromString(*bytes);
    for (const v1::TrackUpdate& update : response.updates()) updates.push_back(FromProto(update));
  }
  return updates;
}

v1::SubscribeResponse Delivery::Decode() const {
  v1::SubscribeResponse response;
  for (const auto& bytes : encoded_updates) response.MergeFromString(*bytes);
  if (cursor) {
    response.mutable_cursor()->set_epoch(cursor->epoch);
    response.mutable_cursor()->set_sequence(cursor->sequence);
  }
  return response;
}

}  // namespace radartrack::server
