#include "radartrack/server/scenes/label_book.h"

#include <fmt/format.h>

#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

std::size_t BytesOfLabels(const Labels* labels) {
  constexpr std::size_t kBytesOfEntry = 100;
  std::size_t bytes = 0;
  if (labels == nullptr) return bytes;
  for (const auto& [key, value] : *labels) bytes += kBytesOfEntry + key.size() + value.size();
  return bytes;
}

}  // namespace

Labels LabelBook::After(const v1::SetLabelsRequest& change) const {
  const Labels* const before = Find(change.track_id());
  Labels labels = before != nullptr ? *before : Labels();
  for (const std::string& key : change.remove()) labels.erase(key);
  for (const auto& [key, value] : change.labels()) {
    if (key.empty() || key.size() > kMaxNameBytes) {
      throw Refusal(Refusal::Kind::kInvalid,
                    fmt::format("a label's key has {} bytes, but must have from 1 to {}",
                                key.size(), kMaxNameBytes));
    }
    if (value.size() > kMaxLabelValueBytes) {
      throw Refusal(Refusal::Kind::kInvalid,
                    fmt::format("the label {:?} has {} bytes, but the limit is {}", key,
                                value.size(), kMaxLabelValueBytes));
    }
    labels[key] = value;
  }
  if (labels.size() > kMaxTrackLabels) {
    throw Refusal(Refusal::Kind::kLimit,
                  fmt::format("track {} would have {} labels, but the limit is {}",
                              change.track_id(), labels.size(), kMaxTrackLabels));
  }
  if (bytes_ - BytesOfLabels(before) + BytesOfLabels(&labels) > kMaxSceneLabelBytes) {
    throw Refusal(
        Refusal::Kind::kLimit,
        fmt::format("the limit of {} bytes of labels in a scene is reached", kMaxSceneLabelBytes));
  }
  return labels;
}

void LabelBook::Set(std::uint64_t track_id, Labels labels) {
  bytes_ += BytesOfLabels(&labels) - BytesOfLabels(Find(track_id));
  if (labels.empty()) {
    tracks_.erase(track_id);
  } else {
    tracks_[track_id] = std::move(labels);
  }
}

std::size_t LabelBook::Retire(const TrackUpdate& deletion) {
  const Labels labels = tracks_.at(deletion.track_id);
  Set(deletion.track_id, {});
  if (!deletion.merged_into) return 0;
  const Labels* const own = Find(*deletion.merged_into);
  Labels merged = own != nullptr ? *own : Labels();
  std::size_t left_over = 0;
  for (const auto& label : labels) {
    if (merged.size() < kMaxTrackLabels) merged.insert(label);
    left_over += merged.contains(label.first) ? 0 : 1;
  }
  Set(*deletion.merged_into, std::move(merged));
  return left_over;
}

}  // namespace radartrack::server
