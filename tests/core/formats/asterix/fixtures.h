#pragma once

#include <gmock/gmock.h>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/formats/asterix/profile.h"
#include "radartrack/core/formats/openers.h"
#include "radartrack/tests/support/framings.h"

namespace radartrack::test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pair;
using ::testing::StartsWith;

inline constexpr std::uint16_t kRadarSource = 7 << 8 | 9;  // "7/9".
inline constexpr double kRecordingDayS = 1'709'251'200;    // 2024-03-01.

// All that an ASTERIX log gave.
struct AsterixReading {
  std::vector<Plot> plots;
  std::vector<SensorReport> reports;
  std::vector<std::string> warnings;
  ReadReport::Counts read;
  ReadReport::Counts skipped;
  ReadReport::Counts lost;

  std::vector<double> Times() const;
  // The Mode S address of each plot less one, which in Traffic is its number.
  std::vector<std::uint32_t> Addresses() const;
};

// Throws std::bad_optional_access if there is no `framing` and none can be guessed.
AsterixReading ReadAsterix(const std::string& log, std::optional<Framing> framing = std::nullopt,
                           std::optional<std::chrono::sys_days> date = std::nullopt,
                           bool strict = false);

// A block of records that are given in hexadecimal, and what it gives.
std::string Spelt(std::uint8_t category, std::string_view records);
AsterixReading Decoded(std::uint8_t category, std::string_view records);

// Blocks of one record.
std::string PlotBlock(const asterix::Profile& profile, double time_s,
                      std::uint16_t source = kRadarSource);
std::string MarkerBlock(const asterix::Profile& profile, double time_s, double azimuth_deg = 0,
                        std::uint16_t source = kRadarSource);

// `count` CAT048 blocks of various lengths, eight a second from 10:00 on the recording day.
Recording Traffic(std::uint32_t count);
// The addresses of that traffic, but for `missing`.
std::vector<std::uint32_t> TrafficAddresses(std::uint32_t count,
                                            const std::vector<std::uint32_t>& missing = {});

}  // namespace radartrack::test
