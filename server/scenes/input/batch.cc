#include "radartrack/server/scenes/input/batch.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "radartrack/proto/conversion.h"

namespace radartrack::server {
namespace {

void CheckProducer(const v1::IngestRequest& request) {
  if (request.producer_id().size() > kMaxNameBytes) {
    throw Refusal(Refusal::Kind::kInvalid,
                  fmt::format("producer_id has {} bytes, but the limit is {}",
                              request.producer_id().size(), kMaxNameBytes));
  }
  if (!request.producer_id().empty() && request.sequence() == 0) {
    throw Refusal(Refusal::Kind::kInvalid, "with a producer_id, sequence must rise from 1");
  }
}

}  // namespace

Batch DecodeBatch(std::string encoded) {
  v1::IngestRequest request;
  std::vector<Input> inputs;
  try {
    inputs = ParseIngestRequest(encoded, request);
  } catch (const std::invalid_argument& error) {
    throw Refusal(Refusal::Kind::kInvalid, error.what());
  } catch (const std::length_error& error) {
    throw Refusal(Refusal::Kind::kLimit, error.what());
  }
  CheckProducer(request);
  return {request.scene(),    request.producer_id(), request.sequence(),
          request.recorded(), std::move(inputs),     std::move(encoded)};
}

Batch MakeBatch(std::vector<Input> inputs) {
  v1::IngestRequest request;
  ToProto(inputs, *request.mutable_batch());
  return {.inputs = std::move(inputs), .encoded = request.SerializeAsString()};
}

std::size_t CountPlots(std::span<const Input> inputs) {
  return std::ranges::count_if(
      inputs, [](const Input& input) { return std::holds_alternative<Plot>(input); });
}

}  // namespace radartrack::server
