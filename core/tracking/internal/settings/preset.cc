#include "radartrack/core/tracking/internal/settings/preset.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace radartrack {
namespace {

// Speeds and sensor noises are typical of each field. The rest is tuned.
constexpr MotionPreset kAirPreset{
    .max_speed_mps = 350,
    .cruise_speed_mps = 70,
    .resting_share = 0.085,
    .quiet_noise_mps2 = 0.05,
    .peak_noise_mps2 = 3,
    .initial_noise_mps2 = 0.25,
    .index_scale = 0.5,
    .manoeuvre_time_s = 3,
    .sudden_mps2 = 7,
    .sudden_interval_s = 800,
    .vertical_noise_mps2 = 0.15,
    .climb_rate_mps = 10,
    .lifetime_s = 700,
    .max_lost_s = 28,
    .reorder_window_s = 1,
    .sigma_range_m = 40,
    .sigma_azimuth_deg = 0.08,
    .sigma_altitude_m = 15,
    .sigma_range_rate_mps = 2,
    .stray_speed_mps = 350,
    .shape = {.length_m = 300,
              .width_m = 300,
              .link_m = 100,
              .longest_gap_m = 100,
              .valley_m = 100,
              .limb_speed_mps = 2},
};

constexpr MotionPreset kAgilePreset{
    .max_speed_mps = 600,
    .cruise_speed_mps = 150,
    .resting_share = 0.02,
    .quiet_noise_mps2 = 0.5,
    .peak_noise_mps2 = 18,
    .initial_noise_mps2 = 5,
    .index_scale = 0.85,
    .manoeuvre_time_s = 3.5,
    .sudden_mps2 = 30,
    .sudden_interval_s = 12,
    .vertical_noise_mps2 = 3,
    .climb_rate_mps = 40,
    .lifetime_s = 300,
    .max_lost_s = 30,
    .reorder_window_s = 1,
    .sigma_range_m = 25,
    .sigma_azimuth_deg = 0.1,
    .sigma_altitude_m = 15,
    .sigma_range_rate_mps = 2,
    .stray_speed_mps = 600,
    .shape = kAirPreset.shape,
};

constexpr MotionPreset kSeaPreset{
    .max_speed_mps = 25,
    .cruise_speed_mps = 15,
    .resting_share = 0.5,
    .quiet_noise_mps2 = 0.075,
    .peak_noise_mps2 = 0.27,
    .initial_noise_mps2 = 0.12,
    .index_scale = 0.35,
    .manoeuvre_time_s = 0.55,
    .sudden_mps2 = 0.7,
    .sudden_interval_s = 400,
    .vertical_noise_mps2 = 0.01,
    .climb_rate_mps = 0.2,
    .lifetime_s = 3000,
    .max_lost_s = 90,
    .reorder_window_s = 1,
    .sigma_range_m = 8,
    .sigma_azimuth_deg = 0.3,
    .sigma_altitude_m = 3,
    .sigma_range_rate_mps = 0.5,
    .detection_probability = 0.6,
    .usual_speed_share = 0.3,
    .rest_agility = 0.01,
    .stray_speed_mps = 0.75,
    .shape = {.extended = true,
              .length_m = 400,
              .width_m = 50,
              .link_m = 35,
              .longest_gap_m = 42,
              .valley_m = 36,
              .limb_speed_mps = 0.3},
};

constexpr MotionPreset kGroundPreset{
    .max_speed_mps = 100,
    .cruise_speed_mps = 9,
    .resting_share = 0.4,
    .quiet_noise_mps2 = 0.085,
    .peak_noise_mps2 = 1.2,
    .initial_noise_mps2 = 0.12,
    .index_scale = 0.45,
    .manoeuvre_time_s = 3,
    .sudden_mps2 = 4,
    .sudden_interval_s = 60,
    .vertical_noise_mps2 = 0.1,
    .climb_rate_mps = 2,
    .lifetime_s = 200,
    .max_lost_s = 5,
    .reorder_window_s = 0.5,
    .sigma_range_m = 4,
    .sigma_azimuth_deg = 0.2,
    .sigma_altitude_m = 8,
    .sigma_range_rate_mps = 0.5,
    .stray_speed_mps = 100,
    .shape = {.length_m = 80,
              .width_m = 80,
              .link_m = 15,
              .longest_gap_m = 20,
              .valley_m = 15,
              .limb_speed_mps = 0.3,
              .parallax_m = 10},
};

constexpr MotionPreset kRoadPreset{
    .max_speed_mps = 60,
    .cruise_speed_mps = 25,
    .resting_share = 0.2,
    .quiet_noise_mps2 = 0.2,
    .peak_noise_mps2 = 3,
    .initial_noise_mps2 = 1.5,
    .index_scale = 0.5,
    .manoeuvre_time_s = 1,
    .sudden_mps2 = 8,
    .sudden_interval_s = 15,
    .vertical_noise_mps2 = 0.2,
    .climb_rate_mps = 0.5,
    .lifetime_s = 20,
    .max_lost_s = 2,
    .reorder_window_s = 0.1,
    .sigma_range_m = 0.3,
    .sigma_azimuth_deg = 0.7,
    .sigma_altitude_m = 0.5,
    .sigma_range_rate_mps = 0.2,
    .rest_agility = 0.5,
    .stray_speed_mps = 10,
    .shape = {.extended = true,
              .length_m = 20,
              .width_m = 2.6,
              .link_m = 1.8,
              .longest_gap_m = 5,
              .valley_m = 1.2,
              .limb_speed_mps = 0.15},
};

constexpr MotionPreset kDronePreset{
    .max_speed_mps = 40,
    .cruise_speed_mps = 4,
    .resting_share = 0.2,
    .quiet_noise_mps2 = 0.8,
    .peak_noise_mps2 = 5,
    .initial_noise_mps2 = 1.5,
    .index_scale = 0.4,
    .manoeuvre_time_s = 1.2,
    .sudden_mps2 = 5,
    .sudden_interval_s = 15,
    .vertical_noise_mps2 = 1,
    .climb_rate_mps = 3,
    .lifetime_s = 60,
    .max_lost_s = 8,
    .reorder_window_s = 0.1,
    .sigma_range_m = 2,
    .sigma_azimuth_deg = 0.7,
    .sigma_altitude_m = 3,
    .sigma_range_rate_mps = 0.3,
    .stray_speed_mps = 40,
    .shape = {.length_m = 5,
              .width_m = 5,
              .link_m = 2,
              .longest_gap_m = 2,
              .valley_m = 2,
              .limb_speed_mps = 1},
};

constexpr MotionPreset kPeoplePreset{
    .max_speed_mps = 4,
    .cruise_speed_mps = 0.5,
    .resting_share = 0.3,
    .quiet_noise_mps2 = 0.8,
    .peak_noise_mps2 = 3,
    .initial_noise_mps2 = 1,
    .index_scale = 0.4,
    .manoeuvre_time_s = 0.5,
    .sudden_mps2 = 3,
    .sudden_interval_s = 5,
    .vertical_noise_mps2 = 0.3,
    .climb_rate_mps = 0.3,
    .lifetime_s = 60,
    .max_lost_s = 20,
    .reorder_window_s = 0.1,
    .sigma_range_m = 0.1,
    .sigma_azimuth_deg = 2,
    .sigma_altitude_m = 0.5,
    .sigma_range_rate_mps = 0.5,
    .rest_agility = 0.5,
    .stray_speed_mps = 1,
    .reflector_range_m = 15,
    .shape = {.extended = true,
              .length_m = 1.2,
              .width_m = 1,
              .link_m = 0.45,
              .longest_gap_m = 0.45,
              .valley_m = 0.2,
              .limb_speed_mps = 0.5,
              .indoors = true},
};

}  // namespace

MotionPreset WithAircraft(MotionPreset slow) {
  const double speeds = slow.max_speed_mps / kAirPreset.max_speed_mps;
  slow.usual_speed_share = std::max(slow.usual_speed_share * speeds, 0.5);
  slow.rest_speed_share *= speeds;
  slow.max_speed_mps = kAirPreset.max_speed_mps;
  slow.stray_speed_mps = kAirPreset.stray_speed_mps;
  slow.peak_noise_mps2 = kAirPreset.peak_noise_mps2;
  slow.sudden_mps2 = std::max(slow.sudden_mps2, kAirPreset.sudden_mps2 / 2);
  slow.vertical_noise_mps2 = kAirPreset.vertical_noise_mps2;
  slow.climb_rate_mps = kAirPreset.climb_rate_mps;
  return slow;
}

MotionPreset PresetFor(Motion motion) {
  const std::array presets{kAirPreset,  kAgilePreset, kSeaPreset,   kGroundPreset,
                           kRoadPreset, kDronePreset, kPeoplePreset};
  return presets.at(static_cast<std::size_t>(motion));
}

}  // namespace radartrack
