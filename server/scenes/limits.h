#pragma once

#include <cstddef>

// What a server refuses to go beyond. docs/operations.md lists them.
namespace radartrack::server {

inline constexpr std::size_t kMaxScenes = 256;
inline constexpr std::size_t kMaxSceneSubscribers = 1024;
inline constexpr std::size_t kMaxIngestStreams = 1024;
inline constexpr std::size_t kMaxFilterTrackIds = 100'000;
inline constexpr std::size_t kMaxBatchBytes = 16 << 20;
inline constexpr std::size_t kMaxRequestBytes = 2 << 20;  // Of everything but a batch.

}  // namespace radartrack::server
