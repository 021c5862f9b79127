#pragma once

#include <optional>
#include <span>
#include <vector>

namespace radartrack {

// A plot or a service message, as far as it tells how its sensor scans.
struct ScanSample {
  double time_s = 0;
  double azimuth_deg = 0;  // From 0 to 360, as seen from the sensor.
  double range_m = 0;
  bool is_marker = false;  // A north or sector marker, which has no range.
  std::optional<float> range_rate_mps;
  std::uint32_t address = 0;  // Zero for none.
  bool is_ship = false;
  float rise_m = 0;  // Above the sensor, if it has a height.
};

// Frames that are quicker than this may be those of a buffer that is flushed at the start.
inline constexpr double kFlushPeriodS = 0.02;
// A sensor with frames this quick looks everywhere in each, and sends none when it sees nothing.
inline constexpr double kQuickFramesS = 0.15;

struct ScanEstimate {
  bool rotating = false;
  double period_s = 1;
  double frame_gap_s = 0;  // Set if a frame comes in bursts: a pause this long ends it.
  bool by_revisits =
      false;  // It is neither a beam nor frames, so it rests on the targets' revisits.
};

// How a sensor scans, judged from its first samples in the order of their arrival. Returns nothing
// while they leave it open, unless `must_decide`.
std::optional<ScanEstimate> EstimateScan(const std::vector<ScanSample>& samples, bool must_decide);

// The usual interval between two reports of one address, if there are at least `least` of them.
std::optional<double> ReportInterval(std::span<const ScanSample> samples, std::size_t least);

}  // namespace radartrack
