#pragma once

#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/status.h>

#include <string>

#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/scenes/subscription.h"

// Calls are served as bytes. A request is then parsed only once its caller is known and its size
// is judged, a batch is stored as it came, and an update is serialised once for all subscribers.
namespace radartrack::server {

std::string Flatten(const grpc::ByteBuffer& buffer);
// Throws Refusal if `buffer` is too large, or no such message.
void ParseRequest(const grpc::ByteBuffer& buffer, google::protobuf::MessageLite& request);

grpc::ByteBuffer ToBuffer(const std::string& bytes);
// A v1::SubscribeResponse, which shares the delivery's updates rather than copying them.
grpc::ByteBuffer ToBuffer(const Delivery& delivery);

grpc::Status ToStatus(const Refusal& refusal);

}  // namespace radartrack::server
