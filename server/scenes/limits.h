#pragma once

#include <cstddef>

// What a server refuses to go beyond. docs/operations.md lists them.
namespace radartrack::server {

inline constexpr std::size_t kMaxScenes = 256;
inline constexpr std::size_t kMaxSceneSubscribers = 1024;
inline constexpr std::size_t kMaxIngestStreams = 1024;
inline constexpr std::size_t kMaxFilterTrackIds = 100'000;
inline constexpr std::size_t kMaxTrackLabels = 16;
inline constexpr std::size_t kMaxLabelValueBytes = 256;
inline constexpr std::size_t kMaxSceneLabelBytes = 8 << 20;
// Calls that wait for a scene, which are an administrator's and SetLabels.
inline constexpr std::size_t kMaxWaitingCalls = 256;
inline constexpr std::size_t kMaxBatchBytes = 16 << 20;
inline constexpr std::size_t kMaxRequestBytes = 2 << 20;  // Of everything but a batch.

}  // namespace radartrack::server
