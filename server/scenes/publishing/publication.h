#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/tracking/track_update.h"

namespace radartrack::server {

using Clock = std::chrono::steady_clock;

// The size at which a delivery is cut.
inline constexpr std::size_t kPartBytes = 1 << 20;

// A number for each of a track's MMSI, Mode S address, Mode A code and callsign, or 0 if it lacks
// that. Different identities seldom share one. They are stored, so they never change.
using IdentityKeys = std::array<std::uint32_t, 4>;
IdentityKeys KeysOf(std::optional<std::uint32_t> mmsi, std::optional<std::uint32_t> mode_s,
                    std::optional<std::uint32_t> mode_a, std::string_view callsign);

// As much of an update as is needed to route it without decoding it.
struct UpdateSummary {
  std::uint64_t sequence = 0;
  std::uint64_t track_id = 0;
  Vector2 position_m;
  TrackStatus status = TrackStatus::kTentative;
  bool ever_confirmed = false;
  bool labelled = false;
  IdentityKeys identities{};
  double time_s = 0;
};

// An update as AppendAsResponse writes it.
struct EncodedUpdate {
  UpdateSummary summary;
  std::string bytes;
};

// Consecutive updates, at least one, each serialised once for all subscribers.
struct Publication {
  struct Entry {
    UpdateSummary summary;
    std::uint32_t offset = 0;
    std::uint32_t size = 0;
  };

  std::vector<Entry> entries;
  // The updates of tracks that were ever confirmed lie together, so that they can be sent as they
  // are to a subscriber without a filter.
  std::string confirmed_bytes;
  std::string tentative_bytes;
  Clock::time_point time;
  // The earliest and the latest of its updates, on the scene's clock.
  double from_time_s = 0;
  double to_time_s = 0;

  std::uint64_t first_sequence() const { return entries.front().summary.sequence; }
  std::uint64_t last_sequence() const { return entries.back().summary.sequence; }

  std::string_view BytesOf(const Entry& entry) const {
    const std::string& bytes = entry.summary.ever_confirmed ? confirmed_bytes : tentative_bytes;
    return {bytes.data() + entry.offset, entry.size};
  }

  std::size_t MemoryBytes() const {
    return sizeof(*this) + entries.size() * sizeof(Entry) + confirmed_bytes.size() +
           tentative_bytes.size();
  }
};

}  // namespace radartrack::server
