#include "radartrack/server/scenes/publishing/update_encoder.h"

#include <google/protobuf/io/coded_stream.h>

#include "radartrack/proto/conversion.h"
#include "radartrack/proto/recording/format.h"

namespace radartrack::server {
namespace {

void AppendAsResponse(const v1::TrackUpdate& message, std::string& bytes) {
  using google::protobuf::io::CodedOutputStream;
  constexpr std::uint8_t kLengthDelimited = 2;
  constexpr std::uint8_t kTag = v1::SubscribeResponse::kUpdatesFieldNumber << 3 | kLengthDelimited;
  const auto size = static_cast<std::uint32_t>(message.ByteSizeLong());
  const std::size_t start = bytes.size();
  bytes.resize(start + 1 + CodedOutputStream::VarintSize32(size) + size);
  auto* next = reinterpret_cast<std::uint8_t*>(bytes.data() + start);
  *next++ = kTag;
  message.SerializeWithCachedSizesToArray(CodedOutputStream::WriteVarint32ToArray(size, next));
}

UpdateSummary Summarise(const TrackUpdate& update, std::uint64_t sequence) {
  return {sequence,
          update.track_id,
          {update.position_m.x, update.position_m.y},
          update.status,
          update.ever_confirmed};
}

}  // namespace

void UpdateEncoder::Add(const TrackUpdate& update, std::uint64_t sequence) {
  ToProto(update, message_);
  message_.set_sequence(sequence);
  std::string& bytes = update.ever_confirmed ? draft_.confirmed_bytes : draft_.tentative_bytes;
  const auto offset = static_cast<std::uint32_t>(bytes.size());
  AppendAsResponse(message_, bytes);
  draft_.entries.push_back(
      {Summarise(update, sequence), offset, static_cast<std::uint32_t>(bytes.size() - offset)});
}

// The copy is of exactly the size needed, and leaves the draft its capacity.
std::shared_ptr<const Publication> UpdateEncoder::Take() {
  draft_.time = Clock::now();
  auto publication = std::make_shared<const Publication>(draft_);
  draft_.entries.clear();
  draft_.confirmed_bytes.clear();
  draft_.tentative_bytes.clear();
  return publication;
}

std::vector<EncodedUpdate> SplitUpdates(const std::string& joined) {
  const auto response = recording::Decode<v1::SubscribeResponse>(joined);
  std::vector<EncodedUpdate> updates;
  for (const v1::TrackUpdate& message : response.updates()) {
    updates.push_back({Summarise(FromProto(message), message.sequence())});
    AppendAsResponse(message, updates.back().bytes);
  }
  return updates;
}

}  // namespace radartrack::server
