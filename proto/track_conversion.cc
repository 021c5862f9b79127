#include <algorithm>
#include <stdexcept>
#include <string>

#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {

static AxisHealth FromProto(const v1::AxisHealth& message) {
  return {
      .innovation_m = message.innovation_m(),
      .innovation_sigma_m = message.innovation_sigma_m(),
      .tracking_index = message.tracking_index(),
      .gains = {message.alpha(), message.beta(), message.gamma()},
  };
}

static TrackHealth FromProto(const v1::TrackHealth& message) {
  return {
      .line_of_sight_deg = message.line_of_sight_deg(),
      .along = FromProto(message.along()),
      .across = FromProto(message.across()),
      .normalised_innovation_squared = message.normalised_innovation_squared(),
      .gate_sigmas = message.gate_sigmas(),
      .manoeuvre_noise_mps2 = message.manoeuvre_noise_mps2(),
      .existence_probability = message.existence_probability(),
      .hits = message.hits(),
      .misses = message.misses(),
      .plot_age_s = message.plot_age_s(),
      .reset_reason = v1::ResetReason_IsValid(message.reset_reason())
                          ? static_cast<ResetReason>(message.reset_reason())
                          : ResetReason::kNone,
  };
}

static GeodeticState FromProto(const v1::GeodeticState& message) {
  return {message.latitude_deg(), message.longitude_deg(), message.speed_mps(),
          message.course_deg()};
}

static StateCovariance CovarianceOf(const v1::TrackUpdate& message) {
  StateCovariance covariance;
  auto& values = covariance.upper_triangle;
  std::copy_n(message.covariance().begin(),
              std::min<std::size_t>(message.covariance_size(), values.size()), values.begin());
  return covariance;
}

v1::TrackStatus ToProto(TrackStatus status) { return EnumToProto<v1::TrackStatus>(status); }

std::optional<TrackStatus> FromProto(v1::TrackStatus status) {
  return EnumFromProto<TrackStatus>(status, v1::TrackStatus_MAX);
}

TrackUpdate FromProto(const v1::TrackUpdate& message) {
  return {
      .time_s = message.time_s(),
      .track_id = message.track_id(),
      .status = FromProto(message.status()).value_or(TrackStatus::kTentative),
      .ever_confirmed = message.ever_confirmed(),
      .frame = message.frame(),
      .position_m = FromProto(message.position_m()),
      .velocity_mps = FromProto(message.velocity_mps()),
      .acceleration_mps2 = FromProto(message.acceleration_mps2()),
      .has_height = message.has_height(),
      .covariance = CovarianceOf(message),
      .geodetic = ValueIf(message.has_geodetic(), FromProto(message.geodetic())),
      .plot = ValueIf(message.has_plot(), message.plot()),
      .sensor = message.sensor(),
      .plot_position_m = FromProto(message.plot_position_m()),
      .mode_a = ValueIf(message.has_mode_a(), ModeAFromProto(message.mode_a())),
      .mode_s = ValueIf(message.has_mode_s(), message.mode_s()),
      .callsign = message.callsign(),
      .health = FromProto(message.health()),
      .deletion_reason = v1::DeletionReason_IsValid(message.deletion_reason())
                             ? static_cast<DeletionReason>(message.deletion_reason())
                             : DeletionReason::kNone,
      .merged_into = ValueIf(message.has_merged_into(), message.merged_into()),
      .plot_count = message.plot_count(),
      .length_m = message.length_m(),
      .width_m = message.width_m(),
      .orientation_deg = message.orientation_deg(),
      .mmsi = ValueIf(message.has_mmsi(), message.mmsi()),
      .flags = FromProto(message.flags()),
      .plot_source = FromProto(message.plot_source()),
      .plot_altitude_m = ValueIf(message.has_plot_altitude_m(), message.plot_altitude_m()),
      .target_class = EnumFromProto<Motion>(message.target_class(), v1::Motion_MAX),
      .class_probability = message.class_probability(),
      .name = message.name(),
      .radar_age_s = ValueIf(message.has_radar_age_s(), message.radar_age_s()),
      .ads_b_age_s = ValueIf(message.has_ads_b_age_s(), message.ads_b_age_s()),
      .multilateration_age_s =
          ValueIf(message.has_multilateration_age_s(), message.multilateration_age_s()),
      .ais_age_s = ValueIf(message.has_ais_age_s(), message.ais_age_s()),
      .system_track_age_s = ValueIf(message.has_system_track_age_s(), message.system_track_age_s()),
      .labels = {message.labels().begin(), message.labels().end()},
  };
}

void ToProto(const TrackFilter& filter, v1::TrackFilter& message) {
  message.Clear();
  message.set_include_tentative(filter.include_tentative);
  if (filter.region) {
    ToProto(filter.region->min_m, *message.mutable_region()->mutable_min_m());
    ToProto(filter.region->max_m, *message.mutable_region()->mutable_max_m());
  }
  for (const TrackStatus status : filter.statuses) message.add_statuses(ToProto(status));
  message.mutable_track_ids()->Add(filter.track_ids.begin(), filter.track_ids.end());
  message.mutable_labels()->insert(filter.labels.begin(), filter.labels.end());
}

TrackFilter FromProto(const v1::TrackFilter& message) {
  const Region region{FromProto(message.region().min_m()), FromProto(message.region().max_m())};
  TrackFilter filter{
      .include_tentative = message.include_tentative(),
      .region = ValueIf(message.has_region(), region),
      .track_ids = {message.track_ids().begin(), message.track_ids().end()},
      .labels = {message.labels().begin(), message.labels().end()},
  };
  for (const int number : message.statuses()) {
    const auto status = FromProto(static_cast<v1::TrackStatus>(number));
    if (!status) {
      throw std::invalid_argument("filter.statuses holds " + std::to_string(number) +
                                  ", which is no status");
    }
    filter.statuses.push_back(*status);
  }
  return filter;
}

}  // namespace radartrack
