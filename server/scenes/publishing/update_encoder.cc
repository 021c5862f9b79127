#include "radartrack/server/scenes/publishing/update_encoder.h"

#include "radartrack/proto/conversion.h"
#include "radartrack/server/storage/recording/format.h"

namespace radartrack::server {
namespace {

UpdateSummary Summarise(const TrackUpdate& update, std::uint64_t sequence) {
  return {sequence,
          update.track_id,
          {update.position_m.x, update.position_m.y},
          update.status,
          update.ever_confirmed};
}

}  // namespace

void UpdateEncoder::Add(const TrackUpdate& update, std::uint64_t sequence) {
  std::string& bytes = update.ever_confirmed ? draft_.confirmed_bytes : draft_.tentative_bytes;
  const auto offset = static_cast<std::uint32_t>(bytes.size());
  AppendAsResponse(update, sequence, bytes);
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
    const TrackUpdate update = FromProto(message);
    updates.push_back({Summarise(update, message.sequence())});
    AppendAsResponse(update, message.sequence(), updates.back().bytes);
  }
  return updates;
}

}  // namespace radartrack::server
