#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/core/tracking/scene_status.h"
#include "radartrack/core/tracking/track_filter.h"
#include "radartrack/core/tracking/track_update.h"
#include "radartrack/core/tracking/tracker.h"
#include "radartrack/v1/tracker_service.pb.h"

// The one conversion between messages and core types. FromProto(ToProto(x)) is x, bit for bit, as
// long as its text is UTF-8. ToProto overwrites every field, so a message may be used again.
namespace radartrack {

// The most plots and events in one batch.
inline constexpr std::size_t kMaxBatchInputs = 100'000;

// Adds to the end of `batch`.
void AppendToProto(const Plot& plot, v1::PlotBatch& batch);
void AppendToProto(const Input& input, v1::PlotBatch& batch);
void ToProto(std::span<const Input> inputs, v1::PlotBatch& batch);
// The inputs in their order. A missing position or kind becomes a value that a Tracker rejects.
std::vector<Input> FromProto(const v1::PlotBatch& batch);
// The same from a serialised v1::IngestRequest, whose other fields go to `rest`. It builds no
// message for a usual plot, which would cost three times as much. Throws std::invalid_argument if
// `bytes` are no such request, and std::length_error if they hold over kMaxBatchInputs.
std::vector<Input> ParseIngestRequest(std::string_view bytes, v1::IngestRequest& rest);

// Adds a serialised v1::SubscribeResponse that holds only this update. Protobuf reads several of
// these, joined, as one response. No message is built, which would cost several times as much.
void AppendAsResponse(const TrackUpdate& update, std::uint64_t sequence, std::string& bytes);
// Adds a response that this program serialised, with only the brief fields of its updates.
void AppendInBrief(std::string_view response, std::string& bytes);
TrackUpdate FromProto(const v1::TrackUpdate& message);

void ToProto(const TrackFilter& filter, v1::TrackFilter& message);
// Throws std::invalid_argument for a status that this release does not know.
TrackFilter FromProto(const v1::TrackFilter& message);

void ToProto(const SceneConfig& config, v1::SceneConfig& message);
// Throws std::invalid_argument for an enumerator that this release does not know.
SceneConfig FromProto(const v1::SceneConfig& message);

void ToProto(const SceneStatus& status, v1::SceneStatus& message);
SceneStatus FromProto(const v1::SceneStatus& message);

void ToProto(const SceneEvent& event, v1::SceneEvent& message);
// Nothing for a kind of event that this release does not know.
std::optional<SceneEvent> FromProto(const v1::SceneEvent& message);

// Leaves the position alone.
void ToProto(const Rejection& rejection, v1::Rejection& message);
Rejection FromProto(const v1::Rejection& message);

v1::NoticeKind ToProto(Notice::Kind kind);
v1::TrackStatus ToProto(TrackStatus status);
// These give nothing for what is unspecified, or unknown to this release.
std::optional<Notice::Kind> FromProto(v1::NoticeKind kind);
std::optional<TrackStatus> FromProto(v1::TrackStatus status);

}  // namespace radartrack
