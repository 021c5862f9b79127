// A checkpoint is a header and then every `serialize` of the tracker's state, in cereal's portable
// binary form. Stored checkpoints must open in every later release: whoever changes a `serialize`
// raises kCheckpointFormat and keeps a way to read the older layout.

#include <fmt/core.h>

#include <boost/crc.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/memory.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "radartrack/core/tracking/internal/tracker_implementation.h"

namespace radartrack {

// The public types know nothing of archives, so theirs are here.
void serialize(auto& archive, Vector2& v) { archive(v.x, v.y); }
void serialize(auto& archive, Vector3& v) { archive(v.x, v.y, v.z); }
void serialize(auto& archive, GeodeticPoint& p) {
  archive(p.latitude_deg, p.longitude_deg, p.height_m);
}

void serialize(auto& archive, PolarPosition& p) {
  archive(p.range_m, p.azimuth_deg, p.elevation_deg, p.sigma_range_m, p.sigma_azimuth_deg);
}
void serialize(auto& archive, CartesianPosition& p) {
  archive(p.x_m, p.y_m, p.z_m, p.sigma_position_m);
}
void serialize(auto& archive, GeodeticPosition& p) {
  archive(p.latitude_deg, p.longitude_deg, p.sigma_position_m);
}
void serialize(auto& archive, Plot& p) {
  archive(p.time_s, p.sensor, p.position, p.altitude_m, p.range_rate_mps, p.mode_a, p.mode_s,
          p.callsign, p.number);
}
void serialize(auto& archive, SensorPose& p) {
  archive(p.time_s, p.sensor, p.position, p.velocity_mps, p.heading_deg);
}
void serialize(auto& archive, SensorReport& r) {
  archive(r.time_s, r.sensor, r.antenna_azimuth_deg, r.scan_period_s, r.site);
}
void serialize(auto& archive, ClockTick& tick) { archive(tick.time_s); }
void serialize(auto& /*archive*/, EndOfLog& /*end*/) {}
void serialize(auto& archive, Sector& sector) { archive(sector.from_deg, sector.to_deg); }
void serialize(auto& archive, SensorConfig& s) {
  archive(s.id, s.position_m, s.site, s.heading_deg, s.rotating, s.scan_period_s, s.delay_s,
          s.sigma_range_m, s.sigma_azimuth_deg, s.sigma_elevation_deg, s.sigma_altitude_m,
          s.sigma_position_m, s.sigma_range_rate_mps, s.detection_probability, s.min_range_m,
          s.max_range_m, s.sector);
}
void serialize(auto& archive, SceneCounters& c) {
  archive(c.plots_accepted, c.plots_rejected, c.plots_late, c.tracks_tentative, c.tracks_confirmed,
          c.tracks_coasting, c.tracks_lost, c.tracks_total, c.clock_jumps, c.plots_degraded,
          c.mean_normalised_innovation_squared);
}
void serialize(auto& archive, ScanSample& s) {
  archive(s.time_s, s.azimuth_deg, s.range_m, s.is_marker);
}
void serialize(auto& archive, Matrix2& m) { archive(m.left, m.right); }
void serialize(auto& archive, Covariance2& c) { archive(c.xx, c.xy, c.xy, c.yy); }
void save(auto& archive, const LocalFrame& frame) { archive(frame.origin()); }
void load(auto& archive, LocalFrame& frame) {
  GeodeticPoint origin;
  archive(origin);
  frame = LocalFrame(origin);
}

namespace {

constexpr std::string_view kCheckpointMagic = "radartrack checkpoint ";
constexpr int kCheckpointFormat = 1;

// "radartrack checkpoint 0001 89abcdef\n": the format, and the CRC-32 of all that follows.
std::string CheckpointHeader(std::string_view body) {
  boost::crc_32_type crc;
  crc.process_bytes(body.data(), body.size());
  return fmt::format("{}{:04} {:08x}\n", kCheckpointMagic, kCheckpointFormat, crc.checksum());
}

}  // namespace

std::string Tracker::Checkpoint() const {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive{stream}(*implementation_);
  std::string body = std::move(stream).str();
  return body.insert(0, CheckpointHeader(body));
}

Tracker Tracker::Restore(SceneConfig config, TrackerOutput output, std::string_view checkpoint) {
  const std::size_t header_size = CheckpointHeader({}).size();
  if (!checkpoint.starts_with(kCheckpointMagic) || checkpoint.size() < header_size) {
    throw std::runtime_error("the checkpoint is damaged: it has no header");
  }
  const std::string_view format = checkpoint.substr(kCheckpointMagic.size(), 4);
  if (format > fmt::format("{:04}", kCheckpointFormat)) {
    throw std::runtime_error(
        fmt::format("the checkpoint has format {}, which is newer than this release's {:04}",
                    format, kCheckpointFormat));
  }
  const std::string_view body = checkpoint.substr(header_size);
  if (!checkpoint.starts_with(CheckpointHeader(body))) {
    throw std::runtime_error("the checkpoint is damaged: its checksum is wrong");
  }
  Tracker tracker(std::move(config), std::move(output));
  std::istringstream stream{std::string(body)};
  try {
    cereal::PortableBinaryInputArchive{stream}(*tracker.implementation_);
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("the checkpoint is damaged: {}", error.what()));
  }
  return tracker;
}

}  // namespace radartrack
