#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"
#include "radartrack/proto/wire_writer.h"

// Fields are written in order of number, as the generated code writes them.
namespace radartrack {

// More than an update takes, apart from its text.
constexpr std::size_t kUpdateRoomBytes = 912;

struct NumberedUpdate {
  const TrackUpdate& update;
  std::uint64_t sequence;
};

static void Write(const Vector2& vector, WireWriter& writer) {
  using Fields = v1::Vector2;
  writer.Double(Fields::kXFieldNumber, vector.x);
  writer.Double(Fields::kYFieldNumber, vector.y);
}

static void Write(const Vector3& vector, WireWriter& writer) {
  using Fields = v1::Vector3;
  writer.Double(Fields::kXFieldNumber, vector.x);
  writer.Double(Fields::kYFieldNumber, vector.y);
  writer.Double(Fields::kZFieldNumber, vector.z);
}

static void Write(const GeodeticState& state, WireWriter& writer) {
  using Fields = v1::GeodeticState;
  writer.Double(Fields::kLatitudeDegFieldNumber, state.latitude_deg);
  writer.Double(Fields::kLongitudeDegFieldNumber, state.longitude_deg);
  writer.Double(Fields::kSpeedMpsFieldNumber, state.speed_mps);
  writer.Double(Fields::kCourseDegFieldNumber, state.course_deg);
}

static void Write(const AxisHealth& axis, WireWriter& writer) {
  using Fields = v1::AxisHealth;
  writer.Double(Fields::kInnovationMFieldNumber, axis.innovation_m);
  writer.Double(Fields::kInnovationSigmaMFieldNumber, axis.innovation_sigma_m);
  writer.Double(Fields::kTrackingIndexFieldNumber, axis.tracking_index);
  writer.Double(Fields::kAlphaFieldNumber, axis.gains.alpha);
  writer.Double(Fields::kBetaFieldNumber, axis.gains.beta);
  writer.Double(Fields::kGammaFieldNumber, axis.gains.gamma);
}

static void Write(const TrackHealth& health, WireWriter& writer) {
  using Fields = v1::TrackHealth;
  writer.Double(Fields::kLineOfSightDegFieldNumber, health.line_of_sight_deg);
  writer.Message(Fields::kAlongFieldNumber, health.along);
  writer.Message(Fields::kAcrossFieldNumber, health.across);
  writer.Double(Fields::kNormalisedInnovationSquaredFieldNumber,
                health.normalised_innovation_squared);
  writer.Double(Fields::kGateSigmasFieldNumber, health.gate_sigmas);
  writer.Double(Fields::kManoeuvreNoiseMps2FieldNumber, health.manoeuvre_noise_mps2);
  writer.Double(Fields::kExistenceProbabilityFieldNumber, health.existence_probability);
  writer.Unsigned(Fields::kHitsFieldNumber, health.hits);
  writer.Unsigned(Fields::kMissesFieldNumber, health.misses);
  writer.Double(Fields::kPlotAgeSFieldNumber, health.plot_age_s);
  writer.Unsigned(Fields::kResetReasonFieldNumber, health.reset_reason);
}

static void Write(const TargetFlags& flags, WireWriter& writer) {
  using Fields = v1::TargetFlags;
  writer.Unsigned(Fields::kTestFieldNumber, flags.test);
  writer.Unsigned(Fields::kSimulatedFieldNumber, flags.simulated);
  writer.Unsigned(Fields::kReflectionFieldNumber, flags.reflection);
  writer.Unsigned(Fields::kSpiFieldNumber, flags.spi);
}

// An entry of a protobuf map.
static void Write(const Labels::value_type& label, WireWriter& writer) {
  writer.Text(1, label.first);
  writer.Text(2, label.second);
}

static void Write(const NumberedUpdate& numbered, WireWriter& writer) {
  using Fields = v1::TrackUpdate;
  const auto& [update, sequence] = numbered;
  writer.Unsigned(Fields::kSequenceFieldNumber, sequence);
  writer.Double(Fields::kTimeSFieldNumber, update.time_s);
  writer.Unsigned(Fields::kTrackIdFieldNumber, update.track_id);
  writer.Unsigned(Fields::kStatusFieldNumber, ToProto(update.status));
  writer.Unsigned(Fields::kEverConfirmedFieldNumber, update.ever_confirmed);
  writer.Message(Fields::kPositionMFieldNumber, update.position_m);
  writer.Message(Fields::kVelocityMpsFieldNumber, update.velocity_mps);
  writer.Message(Fields::kAccelerationMps2FieldNumber, update.acceleration_mps2);
  writer.Unsigned(Fields::kHasHeightFieldNumber, update.has_height);
  writer.Doubles(Fields::kCovarianceFieldNumber, update.covariance.upper_triangle);
  if (update.geodetic) writer.Message(Fields::kGeodeticFieldNumber, *update.geodetic);
  writer.Unsigned(Fields::kPlotFieldNumber, update.plot);
  writer.Text(Fields::kSensorFieldNumber, update.sensor);
  writer.Message(Fields::kPlotPositionMFieldNumber, update.plot_position_m);
  writer.Message(Fields::kHealthFieldNumber, update.health, /*usual_size_bytes=*/2);
  writer.Text(Fields::kFrameFieldNumber, update.frame);
  writer.Unsigned(Fields::kModeAFieldNumber, update.mode_a);
  writer.Unsigned(Fields::kModeSFieldNumber, update.mode_s);
  writer.Text(Fields::kCallsignFieldNumber, update.callsign);
  writer.Unsigned(Fields::kDeletionReasonFieldNumber, update.deletion_reason);
  writer.Unsigned(Fields::kMergedIntoFieldNumber, update.merged_into);
  writer.Unsigned(Fields::kPlotCountFieldNumber, update.plot_count);
  writer.Double(Fields::kLengthMFieldNumber, update.length_m);
  writer.Double(Fields::kWidthMFieldNumber, update.width_m);
  writer.Double(Fields::kOrientationDegFieldNumber, update.orientation_deg);
  writer.Unsigned(Fields::kMmsiFieldNumber, update.mmsi);
  if (update.flags != TargetFlags()) writer.Message(Fields::kFlagsFieldNumber, update.flags);
  writer.Unsigned(Fields::kPlotSourceFieldNumber, update.plot_source);
  writer.Double(Fields::kPlotAltitudeMFieldNumber, update.plot_altitude_m);
  if (update.target_class)
    writer.Unsigned(Fields::kTargetClassFieldNumber, EnumToProto<v1::Motion>(*update.target_class));
  writer.Double(Fields::kClassProbabilityFieldNumber, update.class_probability);
  writer.Text(Fields::kNameFieldNumber, update.name);
  writer.Double(Fields::kRadarAgeSFieldNumber, update.radar_age_s);
  writer.Double(Fields::kAdsBAgeSFieldNumber, update.ads_b_age_s);
  writer.Double(Fields::kMultilaterationAgeSFieldNumber, update.multilateration_age_s);
  writer.Double(Fields::kAisAgeSFieldNumber, update.ais_age_s);
  writer.Double(Fields::kSystemTrackAgeSFieldNumber, update.system_track_age_s);
  for (const auto& label : update.labels) writer.Message(Fields::kLabelsFieldNumber, label);
}

[[gnu::flatten]] void AppendAsResponse(const TrackUpdate& update, std::uint64_t sequence,
                                       std::string& bytes) {
  const std::size_t start = bytes.size();
  constexpr std::size_t kLabelRoomBytes = 20;
  std::size_t text_bytes =
      update.sensor.size() + update.frame.size() + update.callsign.size() + update.name.size();
  for (const auto& [key, value] : update.labels)
    text_bytes += kLabelRoomBytes + key.size() + value.size();
  bytes.resize(start + kUpdateRoomBytes + text_bytes);
  WireWriter writer(bytes.data() + start);
  writer.Message(v1::SubscribeResponse::kUpdatesFieldNumber, NumberedUpdate{update, sequence},
                 /*usual_size_bytes=*/2);
  bytes.resize(writer.end() - bytes.data());
}

}  // namespace radartrack
