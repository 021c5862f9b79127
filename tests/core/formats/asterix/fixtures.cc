#include "radartrack/tests/core/formats/asterix/fixtures.h"

#include <algorithm>

#include "radartrack/core/formats/asterix/encoding/encoder.h"
#include "radartrack/core/formats/asterix/encoding/record_builder.h"

namespace radartrack::test {

std::vector<double> AsterixReading::Times() const {
  std::vector<double> times_s(plots.size());
  std::ranges::transform(plots, times_s.begin(), &Plot::time_s);
  return times_s;
}

std::vector<std::uint32_t> AsterixReading::Addresses() const {
  std::vector<std::uint32_t> addresses(plots.size());
  std::ranges::transform(plots, addresses.begin(),
                         [](const Plot& plot) { return plot.mode_s.value_or(0) - 1; });
  return addresses;
}

AsterixReading ReadAsterix(const std::string& log, std::optional<Framing> framing,
                           std::optional<std::chrono::sys_days> date, bool strict) {
  AsterixReading reading;
  ReadReport report([&](std::string_view text) { reading.warnings.emplace_back(text); }, strict);
  if (!framing) framing = GuessFraming(std::string_view(log).substr(0, 1 << 16));
  const auto reader =
      OpenAsterix(MemorySource(log), {.date = date, .asterix = {framing.value()}}, report);
  for (Input input; reader->Next(input);) {
    if (const auto* plot = std::get_if<Plot>(&input)) {
      reading.plots.push_back(*plot);
    } else {
      reading.reports.push_back(std::get<SensorReport>(input));
    }
  }
  reading.read = report.read();
  reading.skipped = report.skipped();
  reading.lost = report.lost();
  return reading;
}

std::string Spelt(std::uint8_t category, std::string_view records) {
  return asterix::MakeBlock(category, FromHex(records));
}

AsterixReading Decoded(std::uint8_t category, std::string_view records) {
  return ReadAsterix(Spelt(category, records), Framing::kBlocks);
}

std::string PlotBlock(const asterix::Profile& profile, double time_s, std::uint16_t source) {
  const Plot plot{.time_s = time_s, .position = PolarPosition{18520, 90}};
  return asterix::MakeBlock(profile.category, EncodeRecord(profile, plot, source));
}

std::string MarkerBlock(const asterix::Profile& profile, double time_s, double azimuth_deg,
                        std::uint16_t source) {
  const SensorReport report{.time_s = time_s, .antenna_azimuth_deg = azimuth_deg};
  return asterix::MakeBlock(profile.category, EncodeRecord(profile, report, source));
}

Recording Traffic(std::uint32_t count) {
  Recording recording;
  for (std::uint32_t i = 0; i < count; ++i) {
    Plot plot{.time_s = kRecordingDayS + 36000 + i / 8.0,
              .position = PolarPosition{5000.0 + i * 7919 % 300'000, i * 11.25},
              .mode_s = i + 1};
    if (i % 2 == 0) plot.altitude_m = i * 97 % 12'000;
    if (i % 3 == 0) plot.callsign = "TEST" + std::to_string(i);
    recording.push_back({plot.time_s + 0.25, asterix::EncodeBlock(plot, kRadarSource)});
  }
  return recording;
}

std::vector<std::uint32_t> TrafficAddresses(std::uint32_t count,
                                            const std::vector<std::uint32_t>& missing) {
  std::vector<std::uint32_t> addresses;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (std::ranges::count(missing, i) == 0) addresses.push_back(i);
  }
  return addresses;
}

}  // namespace radartrack::test
