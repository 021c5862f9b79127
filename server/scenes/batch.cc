#include "radartrack/server/scenes/batch.h"

#include <fmt/core.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <algorithm>
#include <utility>

#include "radartrack/proto/conversion.h"

namespace radartrack::server {
namespace {

// Counts without parsing, as two bytes of an empty plot would take a hundred in memory.
std::size_t CountBatchInputs(const std::string& encoded) {
  using Wire = google::protobuf::internal::WireFormatLite;
  constexpr std::uint32_t kBatchTag =
      Wire::MakeTag(v1::IngestRequest::kBatchFieldNumber, Wire::WIRETYPE_LENGTH_DELIMITED);
  google::protobuf::io::CodedInputStream stream(
      reinterpret_cast<const std::uint8_t*>(encoded.data()), encoded.size());
  std::size_t inputs = 0;
  while (const std::uint32_t tag = stream.ReadTag()) {
    if (tag != kBatchTag) {
      if (!Wire::SkipField(&stream, tag)) break;
      continue;
    }
    const auto limit = stream.ReadLengthAndPushLimit();
    while (Wire::SkipField(&stream, stream.ReadTag())) ++inputs;
    stream.PopLimit(limit);
  }
  return inputs;
}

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
  if (encoded.size() > 2 * kMaxBatchInputs) {
    if (const std::size_t inputs = CountBatchInputs(encoded); inputs > kMaxBatchInputs) {
      throw Refusal(Refusal::Kind::kLimit,
                    fmt::format("the batch has {} plots and events, but the limit is {}", inputs,
                                kMaxBatchInputs));
    }
  }
  google::protobuf::ArenaOptions blocks;
  blocks.start_block_size = blocks.max_block_size =
      std::clamp<std::size_t>(encoded.size() * 6, 1 << 10, 1 << 20);
  google::protobuf::Arena arena(blocks);
  auto& request = *google::protobuf::Arena::CreateMessage<v1::IngestRequest>(&arena);
  if (!request.ParseFromString(encoded)) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "the request is no IngestRequest, or holds text that is not UTF-8");
  }
  CheckProducer(request);
  return {request.scene(),    request.producer_id(),      request.sequence(),
          request.recorded(), FromProto(request.batch()), std::move(encoded)};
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
