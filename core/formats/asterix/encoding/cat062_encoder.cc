#include "radartrack/core/formats/asterix/encoding/cat062_encoder.h"

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/asterix/profile.h"

namespace radartrack::asterix {

Cat062Encoder::Output Cat062Encoder::Encode(std::span<const TrackUpdate> updates) {
  Output output;
  for (const TrackUpdate& update : updates) EncodeOne(update, output);
  return output;
}

void Cat062Encoder::BeginSnapshot() {
  for (auto& [id, track] : tracks_) track.in_snapshot = false;
  frame_.reset();
}

Cat062Encoder::Output Cat062Encoder::EndSnapshot() {
  Output output;
  std::erase_if(tracks_, [&](const auto& listed) {
    if (!listed.second.in_snapshot) Append(listed.second, false, true, output);
    return !listed.second.in_snapshot;
  });
  return output;
}

Cat062Encoder::Output Cat062Encoder::EndAll() {
  BeginSnapshot();
  return EndSnapshot();
}

std::string Cat062Encoder::StatusBlock(double time_s, bool operational, bool numbering) const {
  constexpr std::uint8_t kCategory = 65;
  constexpr int kStatusMessage = 1, kNotConnected = 2 << 6, kRenumbering = 1 << 1;
  enum : std::uint8_t { k010Source = 1, k000Type, k015Service, k030Time, k040Status = 6 };
  RecordBuilder record;
  record.Item(k010Source).Put(source_, 2).Item(k000Type).Put(kStatusMessage, 1);
  record.Item(k015Service).Put(options_.service, 1).Item(k030Time).PutTime(time_s, 3);
  record.Item(k040Status)
      .Put((operational ? 0 : kNotConnected) | (numbering ? kRenumbering : 0), 1);
  return MakeBlock(kCategory, record.Finish());
}

void Cat062Encoder::EncodeOne(const TrackUpdate& update, Output& output) {
  if (!frame_ || update.frame.empty()) frame_ = update.frame;
  const bool in_frame = update.frame == frame_;
  const bool ended = update.status == TrackStatus::kLost || update.status == TrackStatus::kDeleted;

  if (const auto listed = tracks_.find(update.track_id); listed != tracks_.end()) {
    const bool last = ended || !in_frame;
    listed->second.in_snapshot = true;
    listed->second.history.Add(update);
    Append(listed->second, false, last, output);
    if (last) tracks_.erase(listed);
    return;
  }
  if (ended) return;
  const std::size_t numbers = std::size_t{1} << options_.track_number_bits;
  if (!in_frame || tracks_.size() == numbers) {
    ++(in_frame ? output.without_number : output.in_other_frames);
    return;
  }
  std::size_t number = update.track_id % numbers;
  while (numbers_in_use_[number]) number = (number + 1) % numbers;
  ListedTrack& track = tracks_[update.track_id];
  track.number = static_cast<std::uint16_t>(number);
  track.history.Add(update);
  Append(track, true, false, output);
}

void Cat062Encoder::Append(const ListedTrack& track, bool first, bool last, Output& output) {
  numbers_in_use_[track.number] = !last;
  const std::string record =
      SystemTrackRecord(track.history, {track.number, first, last}, source_, options_);
  if (output.blocks.empty() || output.blocks.back().size() + record.size() > kMaxDatagramBytes) {
    output.blocks.push_back(MakeBlock(kCat062.category, ""));
  }
  std::string& block = output.blocks.back().append(record);
  block[1] = static_cast<char>(block.size() >> 8);
  block[2] = static_cast<char>(block.size());
  ++output.records;
}

}  // namespace radartrack::asterix
