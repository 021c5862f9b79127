#include "radartrack/server/scenes/scene_state.h"

#include <utility>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/recording/v1/checkpoint.pb.h"

namespace radartrack::server {
namespace {

// These keep an acknowledgement well under a client's 4 MB, whatever its batch held.
constexpr int kMaxExplainedRejections = 1000;
constexpr int kMaxAcknowledgedNotices = 100;
constexpr std::size_t kMaxExplanationBytes = 1000;

v1::Rejection& AddRejection(Rejection rejection, v1::IngestResponse& acknowledgement) {
  const bool explained = acknowledgement.rejections_size() < kMaxExplainedRejections;
  rejection.message = rejection.message.substr(0, explained ? kMaxExplanationBytes : 0);
  v1::Rejection& message = *acknowledgement.add_rejections();
  ToProto(rejection, message);
  return message;
}

// True for the start of a hold, false for its release, and nothing for any other input.
std::optional<bool> HoldOf(const Input& input) {
  using enum ClockTick::Kind;
  const auto* tick = std::get_if<ClockTick>(&input);
  if (tick == nullptr || (tick->kind != kHold && tick->kind != kRelease)) return std::nullopt;
  return tick->kind == kHold;
}

}  // namespace

SceneState::SceneState(SceneConfig config, SceneOutput output)
    : output_(std::move(output)), tracker_(std::move(config), Output()) {}

v1::IngestResponse SceneState::Apply(const Batch& batch, bool backlog) {
  constexpr std::uint32_t kInputsBetweenInterrupts = 64;
  backlog_ = backlog;
  acknowledgement_.Clear();
  std::uint32_t plots = 0;
  std::uint32_t events = 0;
  std::uint32_t accepted = 0;
  for (const Input& input : batch.inputs) {
    if ((plots + events + 1) % kInputsBetweenInterrupts == 0) output_.interrupt();
    const bool is_plot = std::holds_alternative<Plot>(input);
    const std::uint32_t index = is_plot ? plots++ : events++;
    if (auto rejection = tracker_.Add(input)) {
      v1::Rejection& message = AddRejection(std::move(*rejection), acknowledgement_);
      is_plot ? message.set_plot_index(index) : message.set_event_index(index);
    } else if (is_plot) {
      ++accepted;
    } else {
      held_ = HoldOf(input).value_or(held_);
    }
  }
  Flush();
  producers_.Note(batch.producer_id, batch.sequence);
  // A hold's own ticks say nothing of whether more input is to come.
  if (batch.inputs.size() > 1 ||
      (!batch.inputs.empty() && !HoldOf(batch.inputs.back()).has_value())) {
    live_ = !batch.recorded && !std::holds_alternative<EndOfLog>(batch.inputs.back());
  }
  acknowledgement_.set_sequence(batch.sequence);
  acknowledgement_.set_plots_accepted(accepted);
  acknowledgement_.set_update_sequence(update_sequence_);
  return std::exchange(acknowledgement_, {});
}

void SceneState::Reconfigure(SceneConfig config) {
  tracker_.Reconfigure(std::move(config));
  Flush();
  live_ = held_ = false;
}

void SceneState::Adjust(SceneConfig config) {
  tracker_.Adjust(std::move(config));
  Flush();
}

void SceneState::Relabel(std::uint64_t track_id, Labels labels) {
  const std::optional<std::string> latest = output_.latest_of(track_id);
  if (!latest) return;
  labels_.Set(track_id, std::move(labels));
  // No plot is behind this update, so nobody may count the track's last one again.
  TrackUpdate update = DecodeUpdate(*latest);
  update.labels.clear();
  update.plot.reset();
  update.sensor.clear();
  update.plot_position_m = {};
  update.plot_count = 0;
  update.plot_source = PlotSource::kUnknown;
  update.plot_altitude_m.reset();
  update.health.reset_reason = ResetReason::kNone;
  Encode(update);
  Flush();
}

std::string SceneState::Checkpoint(const SharedUpdates& picture) const {
  recording::v1::Checkpoint checkpoint;
  checkpoint.set_config(recording::EncodeConfig(tracker_.config()));
  checkpoint.set_tracker(tracker_.Checkpoint());
  checkpoint.set_update_sequence(update_sequence_);
  std::size_t picture_bytes = 0;
  for (const auto& track : picture) picture_bytes += track->bytes.size();
  checkpoint.mutable_picture()->reserve(picture_bytes);
  for (const auto& track : picture) checkpoint.mutable_picture()->append(track->bytes);
  for (const auto& [id, sequence] : producers_.entries()) {
    auto& producer = *checkpoint.add_producers();
    producer.set_id(id);
    producer.set_sequence(sequence);
  }
  for (const auto& [track_id, labels] : labels_.tracks()) {
    auto& stored = *checkpoint.add_labels();
    stored.set_track_id(track_id);
    stored.mutable_labels()->insert(labels.begin(), labels.end());
  }
  checkpoint.set_live(live_);
  checkpoint.set_held(held_);
  return checkpoint.SerializeAsString();
}

void SceneState::Replay(recording::Record record) {
  replaying_ = true;
  switch (record.kind) {
    case recording::RecordKind::kBatch:
      Apply(DecodeBatch(std::move(record.body)));
      break;
    case recording::RecordKind::kConfig:
      Reconfigure(recording::DecodeConfig(record.body));
      break;
    case recording::RecordKind::kAdjustment:
      Adjust(recording::DecodeConfig(record.body));
      break;
    case recording::RecordKind::kLabels: {
      const auto change = recording::Decode<v1::SetLabelsRequest>(record.body);
      Relabel(change.track_id(), {change.labels().begin(), change.labels().end()});
      break;
    }
    case recording::RecordKind::kCheckpoint:
      Restore(std::move(record.body));
      break;
  }
  replaying_ = false;
}

// Tentative updates are always numbered and kept, so that who subscribes changes nothing.
TrackerOutput SceneState::Output() {
  return {
      .on_update = [this](const TrackUpdate& update) { Encode(update); },
      .on_notice = [this](const Notice& notice) { Hear(notice); },
      .tentative = true,
      .on_event = [this](const SceneEvent& event) { events_.push_back(event); },
  };
}

void SceneState::Encode(const TrackUpdate& update) {
  if (encoder_.full()) PublishPart();
  const Labels* const labels = labels_.Find(update.track_id);
  if (labels == nullptr) return encoder_.Add(update, ++update_sequence_);
  TrackUpdate labelled = update;
  labelled.labels = *labels;
  encoder_.Add(labelled, ++update_sequence_);
  if (update.status == TrackStatus::kDeleted && labels_.Retire(update) > 0) {
    Hear({Notice::Kind::kDegraded, "track " + std::to_string(update.track_id) +
                                       " was merged into one that has no room for all its labels"});
  }
}

void SceneState::Hear(const Notice& notice) {
  if (replaying_) return;
  output_.notify(notice);
  if (acknowledgement_.notices_size() < kMaxAcknowledgedNotices) {
    acknowledgement_.add_notices(ValidUtf8(notice.message.substr(0, kMaxExplanationBytes)));
    acknowledgement_.add_notice_kinds(ToProto(notice.kind));
  }
}

// Waking subscribers early lets them read while the rest is tracked. But each waking costs as much
// as dozens of plots, which a scene that is behind cannot spare.
void SceneState::PublishPart() {
  constexpr std::size_t kPartsPerDelivery = kPartBytes / UpdateEncoder::kPublicationBytes;
  output_.publish(encoder_.Take(), /*wake=*/!backlog_ || ++parts_ % kPartsPerDelivery == 0);
}

void SceneState::Flush() {
  parts_ = 0;
  if (!encoder_.empty()) output_.publish(encoder_.Take(), /*wake=*/true);
  if (!events_.empty()) output_.raise(std::exchange(events_, {}));
}

// Each copy is let go as soon as it can be, because a large scene's checkpoint is large too.
void SceneState::Restore(std::string bytes) {
  tracker_ = Tracker({}, {});
  const auto checkpoint = recording::Decode<recording::v1::Checkpoint>(bytes);
  std::string().swap(bytes);
  tracker_ = Tracker::Restore(recording::DecodeConfig(checkpoint.config()), Output(),
                              checkpoint.tracker());
  update_sequence_ = checkpoint.update_sequence();
  output_.restore({update_sequence_, tracker_.Status().event_sequence},
                  SplitUpdates(checkpoint.picture()));
  producers_ = {};
  for (const auto& producer : checkpoint.producers()) {
    producers_.Note(producer.id(), producer.sequence());
  }
  labels_ = {};
  for (const auto& stored : checkpoint.labels()) {
    labels_.Set(stored.track_id(), {stored.labels().begin(), stored.labels().end()});
  }
  live_ = checkpoint.live();
  held_ = checkpoint.held();
}

}  // namespace radartrack::server
