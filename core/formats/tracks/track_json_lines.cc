#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack {
namespace {

constexpr int kRatioDecimals = 6;

void WriteAxisHealth(const AxisHealth& axis, TextBuffer& out) {
  JsonObject json(out);
  json.Number("innovation_m", axis.innovation_m, kMetreDecimals);
  json.Number("innovation_sigma_m", axis.innovation_sigma_m, kMetreDecimals);
  json.Number("tracking_index", axis.tracking_index, 9);
  json.Number("alpha", axis.gains.alpha, 9);
  json.Number("beta", axis.gains.beta, 9);
  json.Number("gamma", axis.gains.gamma, 9);
  json.Close();
}

void WriteTrackHealth(const TrackHealth& health, TextBuffer& out) {
  JsonObject json(out);
  json.Number("line_of_sight_deg", health.line_of_sight_deg, kMetreDecimals);
  WriteAxisHealth(health.along, json.Key("along"));
  WriteAxisHealth(health.across, json.Key("across"));
  json.Number("normalised_innovation_squared", health.normalised_innovation_squared,
              kRatioDecimals);
  json.Number("gate_sigmas", health.gate_sigmas, kRatioDecimals);
  json.Number("manoeuvre_noise_mps2", health.manoeuvre_noise_mps2, kRatioDecimals);
  json.Number("existence_probability", health.existence_probability, kRatioDecimals);
  json.Count("hits", health.hits);
  json.Count("misses", health.misses);
  json.Number("plot_age_s", health.plot_age_s, kRatioDecimals);
  json.Text("reset_reason", Name(health.reset_reason));
  json.Close();
}

void WriteStateCovariance(const StateCovariance& covariance, TextBuffer& out) {
  char before = '[';
  for (const double element : covariance.upper_triangle) {
    out.Put(std::exchange(before, ','));
    if (std::isfinite(element)) {
      out.PutFixed(element, VarianceDecimals(std::abs(element)));
    } else {
      out.Put("null");
    }
  }
  out.Put(']');
}

void WriteTrackState(const TrackUpdate& update, JsonObject& json) {
  json.Number("x_m", update.position_m.x, kMetreDecimals);
  json.Number("y_m", update.position_m.y, kMetreDecimals);
  json.Number("z_m", update.position_m.z, kMetreDecimals);
  json.Number("vx_mps", update.velocity_mps.x, kMetreDecimals);
  json.Number("vy_mps", update.velocity_mps.y, kMetreDecimals);
  json.Number("vz_mps", update.velocity_mps.z, kMetreDecimals);
  json.Number("ax_mps2", update.acceleration_mps2.x, kMetreDecimals);
  json.Number("ay_mps2", update.acceleration_mps2.y, kMetreDecimals);
  json.Number("az_mps2", update.acceleration_mps2.z, kMetreDecimals);
  json.Boolean("has_height", update.has_height);
  if (update.geodetic) {
    json.Number("latitude_deg", update.geodetic->latitude_deg, kLatitudeDecimals);
    json.Number("longitude_deg", update.geodetic->longitude_deg, kLatitudeDecimals);
  }
  json.Number("speed_mps", GroundSpeedMps(update), kMetreDecimals);
  json.Number("course_deg", CourseDeg(update), kCourseDecimals);
  WriteStateCovariance(update.covariance, json.Key("covariance"));
}

void WriteTarget(const TrackUpdate& update, JsonObject& json) {
  json.Count("plot_count", update.plot_count);
  json.Number("length_m", update.length_m, kMetreDecimals);
  json.Number("width_m", update.width_m, kMetreDecimals);
  if (update.length_m > 0) json.Number("orientation_deg", update.orientation_deg, kCourseDecimals);
  json.Count("mmsi", update.mmsi);
  json.Text("target_flags", FlagWords(update.flags));
  json.Text("target_class", ClassName(update));
  json.Number("class_probability", update.class_probability, 2);
  json.Text("plot_source", Name(update.plot_source));
  json.Number("plot_altitude_m", update.plot_altitude_m, kMetreDecimals);
}

class TrackJsonLinesWriter final : public TrackWriter {
 public:
  explicit TrackJsonLinesWriter(std::ostream& stream) : out_(stream) {}

  void Write(const TrackUpdate& update) override {
    JsonObject json(out_);
    json.Number("time_s", update.time_s);
    json.Count("track_id", update.track_id);
    json.Text("status", Name(update.status));
    json.Text("frame", update.frame);
    WriteTrackState(update, json);
    if (update.plot) {
      json.Count("plot", update.plot);
      json.Text("sensor", update.sensor);
      json.Number("plot_x_m", update.plot_position_m.x, kMetreDecimals);
      json.Number("plot_y_m", update.plot_position_m.y, kMetreDecimals);
    }
    json.Codes(update.mode_a, update.mode_s);
    json.Text("callsign", update.callsign);
    json.Text("deletion_reason", Name(update.deletion_reason));
    json.Count("merged_into", update.merged_into);
    WriteTrackHealth(update.health, json.Key("health"));
    WriteTarget(update, json);
    json.Close();
    out_.Put('\n');
  }

  void Flush() override { out_.Flush(); }

 private:
  TextBuffer out_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackJsonLinesWriter(std::ostream& stream) {
  return std::make_unique<TrackJsonLinesWriter>(stream);
}

}  // namespace radartrack
