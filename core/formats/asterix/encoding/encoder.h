#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/formats/asterix/profile.h"
#include "radartrack/core/tracking/input.h"

namespace radartrack::asterix {

// A CAT001, CAT010 or CAT048 record with all of `plot` that it holds, except elevation and noise.
// Without a `source` it takes that of the record before it. Throws FormatError if the position does
// not fit.
std::string EncodeRecord(const Profile& profile, const Plot& plot,
                         std::optional<std::uint16_t> source);

// A north marker or a sector crossing of CAT034 or CAT002. No azimuth means north.
std::string EncodeRecord(const Profile& profile, const SensorReport& report,
                         std::optional<std::uint16_t> source);

// A block of CAT048 for a polar plot, and of CAT010 for any other. Throws as EncodeRecord does.
std::string EncodeBlock(const Plot& plot, std::uint16_t source);

}  // namespace radartrack::asterix
