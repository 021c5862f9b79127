#include <algorithm>

#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {

// Spares the copy when a message is used again, as a track's text seldom changes.
static void UpdateText(const std::string& text, std::string& field) {
  if (text != field) field = ToProtoText(text);
}

static void ToProto(const AxisHealth& axis, v1::AxisHealth& message) {
  message.set_innovation_m(axis.innovation_m);
  message.set_innovation_sigma_m(axis.innovation_sigma_m);
  message.set_tracking_index(axis.tracking_index);
  message.set_alpha(axis.gains.alpha);
  message.set_beta(axis.gains.beta);
  message.set_gamma(axis.gains.gamma);
}

static AxisHealth FromProto(const v1::AxisHealth& message) {
  return {
      .innovation_m = message.innovation_m(),
      .innovation_sigma_m = message.innovation_sigma_m(),
      .tracking_index = message.tracking_index(),
      .gains = {message.alpha(), message.beta(), message.gamma()},
  };
}

static void ToProto(const TrackHealth& health, v1::TrackHealth& message) {
  message.set_line_of_sight_deg(health.line_of_sight_deg);
  ToProto(health.along, *message.mutable_along());
  ToProto(health.across, *message.mutable_across());
  message.set_normalised_innovation_squared(health.normalised_innovation_squared);
  message.set_gate_sigmas(health.gate_sigmas);
  message.set_manoeuvre_noise_mps2(health.manoeuvre_noise_mps2);
  message.set_existence_probability(health.existence_probability);
  message.set_hits(health.hits);
  message.set_misses(health.misses);
  message.set_plot_age_s(health.plot_age_s);
  message.set_reset_reason(static_cast<v1::ResetReason>(health.reset_reason));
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

static void ToProto(const GeodeticState& state, v1::GeodeticState& message) {
  message.set_latitude_deg(state.latitude_deg);
  message.set_longitude_deg(state.longitude_deg);
  message.set_speed_mps(state.speed_mps);
  message.set_course_deg(state.course_deg);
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

void ToProto(const TrackUpdate& update, v1::TrackUpdate& message) {
  message.set_time_s(update.time_s);
  message.set_track_id(update.track_id);
  message.set_status(ToProto(update.status));
  message.set_ever_confirmed(update.ever_confirmed);
  UpdateText(update.frame, *message.mutable_frame());
  ToProto(update.position_m, *message.mutable_position_m());
  ToProto(update.velocity_mps, *message.mutable_velocity_mps());
  ToProto(update.acceleration_mps2, *message.mutable_acceleration_mps2());
  message.set_has_height(update.has_height);
  const auto& covariance = update.covariance.upper_triangle;
  message.mutable_covariance()->Assign(covariance.begin(), covariance.end());
  update.geodetic ? ToProto(*update.geodetic, *message.mutable_geodetic())
                  : message.clear_geodetic();
  update.plot ? message.set_plot(*update.plot) : message.clear_plot();
  UpdateText(update.sensor, *message.mutable_sensor());
  ToProto(update.plot_position_m, *message.mutable_plot_position_m());
  update.mode_a ? message.set_mode_a(*update.mode_a) : message.clear_mode_a();
  update.mode_s ? message.set_mode_s(*update.mode_s) : message.clear_mode_s();
  UpdateText(update.callsign, *message.mutable_callsign());
  ToProto(update.health, *message.mutable_health());
  message.set_deletion_reason(static_cast<v1::DeletionReason>(update.deletion_reason));
  update.merged_into ? message.set_merged_into(*update.merged_into) : message.clear_merged_into();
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
  };
}

}  // namespace radartrack
