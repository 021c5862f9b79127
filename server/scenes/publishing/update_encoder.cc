#include "radartrack/server/scenes/publishing/update_encoder.h"

#include <zlib.h>

#include <algorithm>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/storage/recording/format.h"

namespace radartrack::server {
namespace {

UpdateSummary Summarise(const TrackUpdate& update, std::uint64_t sequence) {
  return {sequence,
          update.track_id,
          {update.position_m.x, update.position_m.y},
          update.status,
          update.ever_confirmed,
          !update.labels.empty(),
          KeysOf(update.mmsi, update.mode_s, update.mode_a, update.callsign),
          update.time_s};
}

}  // namespace

IdentityKeys KeysOf(std::optional<std::uint32_t> mmsi, std::optional<std::uint32_t> mode_s,
                    std::optional<std::uint32_t> mode_a, std::string_view callsign) {
  const auto* letters = reinterpret_cast<const Bytef*>(callsign.data());
  return {mmsi ? 1U << 30 | *mmsi : 0, mode_s ? 1U << 24 | *mode_s : 0,
          mode_a ? 1U << 12 | *mode_a : 0,
          callsign.empty()
              ? 0
              : 1U << 31 | static_cast<std::uint32_t>(crc32_z(0, letters, callsign.size()))};
}

void UpdateEncoder::Add(const TrackUpdate& update, std::uint64_t sequence) {
  std::string& bytes = update.ever_confirmed ? draft_.confirmed_bytes : draft_.tentative_bytes;
  const auto offset = static_cast<std::uint32_t>(bytes.size());
  AppendAsResponse(update, sequence, bytes);
  draft_.from_time_s = empty() ? update.time_s : std::min(draft_.from_time_s, update.time_s);
  draft_.to_time_s = empty() ? update.time_s : std::max(draft_.to_time_s, update.time_s);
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

TrackUpdate DecodeUpdate(std::string_view bytes) {
  return FromProto(recording::Decode<v1::SubscribeResponse>(std::string(bytes)).updates(0));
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
