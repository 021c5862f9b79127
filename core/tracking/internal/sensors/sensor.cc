#include "radartrack/core/tracking/internal/sensors/sensor.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/geometry/units.h"
#include "radartrack/core/tracking/internal/sensors/mounting.h"
#include "radartrack/core/tracking/internal/support/text.h"

namespace radartrack {
namespace {

// Keeps the noise ellipse of a plot at the antenna from collapsing to a line.
constexpr double kMinNoiseAspect = 0.02;
// A target that names itself has its position from a satellite fix.
constexpr double kSatelliteFixSigmaM = 15;
// A ship's compass may lag by a second. That error lasts through a turn, so it counts double.
constexpr double kCompassLagS = 2;
constexpr double kReachMargin = 1.05;
// The noise of points grows with the range scale: they are better in a harbour than offshore.
// Tuned.
constexpr double kSigmaPerReach = 0.005;

}  // namespace

Sensor::Sensor(const SensorConfig& given, const ScanDetails& details,
               const std::optional<LocalFrame>& map, const Settings& settings)
    : scan(details) {
  Adjust(given, map, settings);
  bias.time_s = config_.time_bias_s.value_or(0);
}

void Sensor::Adjust(const SensorConfig& given, const std::optional<LocalFrame>& map,
                    const Settings& settings) {
  FitModel(settings);
  SensorConfig config = InForce(given, settings);
  // A pose holds until the configuration names another place.
  if (config.site != config_.site || config.position_m != config_.position_m) {
    if (config.site) position_m_ = map->ToMap(*config.site);
    if (config.position_m) position_m_ = *config.position_m;
    velocity_mps_ = {};
    poses_ = {};
    placed_ = true;
  }
  if (config.heading_deg != config_.heading_deg) heading_deg_ = config.heading_deg;
  config_ = std::move(config);
  given_ = given;
  bias.range_m = given.range_bias_m.value_or(bias.range_m);
  bias.azimuth_deg = given.azimuth_bias_deg.value_or(bias.azimuth_deg);
  if (map) StandOn(*map);
}

void Sensor::Learn(const LearnedSettings& learned, const Settings& settings) {
  learned_ = learned;
  config_ = InForce(given_, settings);
}

void Sensor::FitModel(const Settings& settings) {
  const std::optional<Impression>& impression = scan.impression;
  if (impression) traffic.Take(*impression, settings.options.motion);
  traffic.kind = settings.options.motion.value_or(traffic.kind);
  shape_ = TargetClass::Of(kind()).shape;
  surroundings_ = Surroundings::Of(kind());
  surroundings_.max_lost_s = settings.options.max_lost_s.value_or(surroundings_.max_lost_s);
  learns_wander_ = settings.adapts && settings.options.learn_noise && shape_.extended;
  model_ = SensorModel::Of(kind());
  if (impression && !scan.scans && impression->aircraft_share + impression->ship_share > 0.5)
    model_.sigma_position_m = std::min(model_.sigma_position_m, kSatelliteFixSigmaM);
  if (!impression || !scan.scans || !settings.options.learn_noise) return;
  if (kind() == Motion::kSea)
    model_.sigma_position_m = std::clamp(kSigmaPerReach * impression->reach_m, 3.0, 10.0);
  // Where the plots fill a small area, their points are finer than is usual.
  if (!settings.options.motion && !shape_.extended && impression->FillsAnArea()) {
    model_.sigma_position_m = std::clamp(kSigmaPerReach * impression->reach_m,
                                         model_.sigma_position_m / 4, model_.sigma_position_m);
  }
  // No track would form, and so teach the noise, in a gate that is far too narrow.
  const auto at_least = [](double& sigma, std::optional<double> seen) {
    sigma = std::max(sigma, seen.value_or(0) / 1.5);
  };
  at_least(model_.sigma_range_m, impression->sigma_range_m);
  at_least(model_.sigma_position_m, impression->sigma_range_m);
  at_least(model_.sigma_azimuth_deg, impression->sigma_azimuth_deg);
}

SensorConfig Sensor::InForce(SensorConfig given, const Settings& settings) {
  const auto fill = [](auto& setting, const auto& found) {
    if (!setting) setting = found;
  };
  // The noise of points follows that of ranges, if only that is given.
  fill(given.sigma_position_m, given.sigma_range_m);
  // A noise that was learned to be low may rise again, so the gate keeps room for the usual one.
  double lowered = 1;
  const auto fill_noise = [&](std::optional<double>& sigma, std::optional<double> learned,
                              double usual) {
    if (sigma) return;
    sigma = settings.options.learn_noise ? learned.value_or(usual) : usual;
    lowered = std::max(lowered, usual / *sigma);
  };
  fill_noise(given.sigma_range_m, learned_.sigma_range_m, model_.sigma_range_m);
  fill_noise(given.sigma_azimuth_deg, learned_.sigma_azimuth_deg, model_.sigma_azimuth_deg);
  fill_noise(given.sigma_position_m, learned_.sigma_position_m,
             learned_.sigma_range_m ? *given.sigma_range_m : model_.sigma_position_m);
  outlier_variance_ = std::min(kOutlierVariance * Square(lowered), Square(4.0));
  if (settings.options.learn_noise)
    fill(given.detection_probability, learned_.detection_probability);
  fill(given.detection_probability, model_.detection_probability);
  fill(given.sigma_elevation_deg, 2 * *given.sigma_azimuth_deg);
  fill(given.sigma_altitude_m, model_.sigma_altitude_m);
  fill(given.sigma_range_rate_mps, model_.sigma_range_rate_mps);
  if (scan.scans) fill(given.grouping, settings.options.grouping);
  fill(given.grouping, shape_.extended && scan.scans ? learned_.grouping : std::nullopt);
  return given;
}

void Sensor::Move(const SensorPose& pose, const std::optional<LocalFrame>& map) {
  const auto* site = std::get_if<GeodeticPoint>(&pose.position);
  const Vector3 place_m = site != nullptr ? map->ToMap(*site) : std::get<Vector3>(pose.position);
  if (poses_.good > 0)
    poses_.NoteHeading(pose.time_s, std::remainder(pose.heading_deg - heading_deg_, 360));
  heading_deg_ = pose.heading_deg;

  // A receiver's fix is repeated until its next, and still holds for the time when it first came.
  if (poses_.good > 0 && place_m == position_m_) {
    velocity_mps_ = pose.velocity_mps;
    poses_.wild = false;
    return;
  }
  const double since_s = std::abs(pose.time_s - pose_time_s_);
  const double speed_mps = Length(Horizontal(velocity_mps_));
  const double off_m = Length(Horizontal(place_m) - PositionAt(pose.time_s - bias.time_s));
  if (!poses_.Accept(pose.time_s, since_s, off_m, speed_mps, *config_.sigma_position_m)) return;
  // A velocity that was taken from positions is wild for a moment after they are.
  if (poses_.MayChangeBy(Length(Horizontal(pose.velocity_mps) - Horizontal(velocity_mps_)), since_s,
                         speed_mps))
    velocity_mps_ = pose.velocity_mps;
  position_m_ = place_m;
  pose_time_s_ = pose.time_s;
  placed_ = true;
  if (map) StandOn(*map);
}

void Sensor::StandOn(const LocalFrame& map) { antenna_.emplace(map.FromMap(position_m_)); }

Vector2 Sensor::Debiased(Vector2 position_m, double time_s, const SensorBias& by) const {
  const Vector2 offset_m = position_m - PositionAt(time_s);
  const double scale = std::max(0.0, 1 - by.range_m / std::max(Length(offset_m), 1e-9));
  return PositionAt(time_s) + scale * Turned(offset_m, Direction(-by.azimuth_deg));
}

bool Sensor::Reaches(Vector2 position_m, double time_s) const {
  return Covers(position_m, time_s) &&
         (config_.max_range_m ||
          Length(position_m - PositionAt(time_s)) <= kReachMargin * reach_m_);
}

bool Sensor::Covers(const Vector2& position_m, double time_s) const {
  const Vector2 offset_m = position_m - PositionAt(time_s);
  const double range_m2 = Dot(offset_m, offset_m);
  if (removed || range_m2 < Square(config_.min_range_m) ||
      range_m2 > Square(config_.max_range_m.value_or(kNever))) {
    return false;
  }
  if (!config_.sector) return true;
  const double width_deg = WrapDeg(config_.sector->to_deg - config_.sector->from_deg);
  return width_deg == 0 ||
         WrapDeg(AzimuthDeg(offset_m) - heading_deg_ - config_.sector->from_deg) <= width_deg;
}

Covariance2 Sensor::NoiseAt(Vector2 position_m, double time_s) const {
  if (!polar_) return Widened(Covariance2{}, Square(*config_.sigma_position_m));
  const Vector2 offset_m = position_m - PositionAt(time_s);
  const double range_m = std::max(Length(offset_m), 1e-6);
  return Covariance2::FromAxes((1 / range_m) * offset_m, Square(*config_.sigma_range_m),
                               Square(range_m * *config_.sigma_azimuth_deg * kRadiansPerDegree));
}

Measurement Sensor::Measure(const Plot& plot, const std::optional<LocalFrame>& map) {
  Measurement measurement;
  measurement.time_s = plot.time_s - bias.time_s;
  measurement.codes = Codes::Of(plot);
  measurement.mmsi = plot.mmsi.value_or(Codes::kNone);
  measurement.flags = plot.flags;
  measurement.source = plot.source;
  measurement.has_altitude = plot.altitude_m.has_value();
  measurement.height_m = measurement.sensor_height_m =
      position_m_.z + (plot.time_s - pose_time_s_) * velocity_mps_.z;
  if (plot.altitude_m) {
    measurement.height_m = *plot.altitude_m;
    measurement.height_variance_m2 = Square(*config_.sigma_altitude_m);
  }

  polar_ = std::holds_alternative<PolarPosition>(plot.position);
  if (const auto* polar = std::get_if<PolarPosition>(&plot.position)) {
    MeasurePolar(plot, config_.tilt_deg == 0 ? *polar : Levelled(*polar, config_), map,
                 measurement);
    measurement.noise_from =
        polar->sigma_range_m || polar->sigma_azimuth_deg ? NoiseFrom::kPlot : NoiseFrom::kPolar;
    relative_ = true;
  } else if (const auto* given = std::get_if<CartesianPosition>(&plot.position)) {
    const bool own_axes = HasOwnAxes(config_);
    const CartesianPosition point = own_axes ? Levelled(*given, config_, heading_deg_) : *given;
    relative_ |= point.from_sensor;
    const Vector2 given_m{point.x_m, point.y_m};
    MeasurePoint(point.from_sensor ? FromSensor(given_m, measurement.time_s, map) : given_m,
                 point.sigma_position_m, measurement);
    if (point.z_m && !plot.altitude_m) {
      measurement.height_m = *point.z_m + (own_axes ? measurement.sensor_height_m : 0);
      measurement.height_variance_m2 = measurement.along_variance_m2;
    }
  } else {
    const auto& place = std::get<GeodeticPosition>(plot.position);
    MeasurePoint(Horizontal(map->ToMap({place.latitude_deg, place.longitude_deg})),
                 place.sigma_position_m, measurement);
  }
  measurement.noise_is_guess = measurement.noise_from != NoiseFrom::kPlot &&
                               !given_.sigma_range_m && !given_.sigma_position_m;
  if (measurement.noise_is_guess) measurement.outlier_variance = outlier_variance_;
  if (poses_.good > 0 && relative_) AddPoseNoise(plot.time_s, measurement);
  reach_m_ = std::max<double>(reach_m_, measurement.ground_range_m);

  if (plot.range_rate_mps) {
    const Vector2 upward{measurement.ground_range_m,
                         measurement.height_m - measurement.sensor_height_m};
    const Vector2 own_mps{Dot(Horizontal(velocity_mps_), measurement.line_of_sight),
                          velocity_mps_.z};
    measurement.range_rate_mps =
        (config_.range_rate_reversed ? -*plot.range_rate_mps : *plot.range_rate_mps) +
        Dot(own_mps, upward) / std::max(Length(upward), 1e-3);
    measurement.range_rate_variance = Square(*config_.sigma_range_rate_mps);
  }
  if (!plot.callsign.empty() || !plot.name.empty() || plot.reported_speed_mps)
    measurement.particulars = ParticularsOf(plot, map, measurement.position_m);
  return measurement;
}

void Sensor::AddPoseNoise(double time_s, Measurement& measurement) const {
  const double place_m2 =
      Square(poses_.PlaceSigmaM(time_s - pose_time_s_, Length(Horizontal(velocity_mps_))));
  const double heading_rad =
      kRadiansPerDegree * poses_.HeadingSigmaDeg(time_s, kind() == Motion::kSea ? kCompassLagS : 0);
  const double heading_m2 = Square(measurement.ground_range_m * heading_rad);
  // Such a plot teaches nothing of the sensor's own noise.
  if (place_m2 + heading_m2 > measurement.across_variance_m2) {
    measurement.noise_from = NoiseFrom::kPlot;
    measurement.noise_is_guess = false;
  }
  // An error in heading follows an arc, which also leaves the tangent.
  measurement.along_variance_m2 += place_m2 + heading_m2 * Square(heading_rad) / 2;
  measurement.across_variance_m2 += place_m2 + heading_m2;
}

const Particulars* Sensor::ParticularsOf(const Plot& plot, const std::optional<LocalFrame>& map,
                                         Vector2 position_m) {
  SetText(particulars_.callsign, plot.callsign);
  SetText(particulars_.name, plot.name);
  particulars_.velocity_mps.reset();
  if (plot.reported_speed_mps && (plot.reported_course_deg || plot.reported_speed_mps == 0)) {
    const Vector2 true_mps =
        *plot.reported_speed_mps * Direction(plot.reported_course_deg.value_or(0));
    particulars_.velocity_mps = map ? map->MapVelocity(position_m, true_mps) : true_mps;
  }
  return &particulars_;
}

void Sensor::MeasurePolar(const Plot& plot, const PolarPosition& polar,
                          const std::optional<LocalFrame>& map, Measurement& measurement) const {
  const double range_m = std::max(0.0, polar.range_m - bias.range_m);
  const double azimuth_deg = WrapDeg(polar.azimuth_deg + heading_deg_ - bias.azimuth_deg);
  const Vector2 direction = Direction(azimuth_deg);
  const double sigma_range_m = polar.sigma_range_m.value_or(*config_.sigma_range_m);
  const double sigma_azimuth_rad =
      polar.sigma_azimuth_deg.value_or(*config_.sigma_azimuth_deg) * kRadiansPerDegree;
  const bool by_elevation = polar.elevation_deg && !plot.altitude_m;

  double sine = 0;
  if (by_elevation) {
    sine = Direction(*polar.elevation_deg).x;
  } else if (antenna_) {
    sine = antenna_->SineOfElevation(direction, range_m, measurement.height_m);
  } else if (plot.altitude_m && range_m > 0) {
    sine = std::clamp((measurement.height_m - measurement.sensor_height_m) / range_m, -1.0, 1.0);
  }
  const double rise_m = range_m * sine;
  const double ground_m = sine == 0 ? range_m : range_m * std::sqrt(1 - sine * sine);

  Vector3 offset_m{ground_m * direction.x, ground_m * direction.y, rise_m};
  measurement.line_of_sight = direction;
  if (antenna_) {
    const Vector3 on_map_m = map->ToMap(antenna_->At(offset_m));
    offset_m = {on_map_m.x - position_m_.x, on_map_m.y - position_m_.y, on_map_m.z - position_m_.z};
    const double length_m = Length(Horizontal(offset_m));
    if (length_m > 1) measurement.line_of_sight = (1 / length_m) * Horizontal(offset_m);
  }
  measurement.position_m = PositionAt(measurement.time_s) + Horizontal(offset_m);
  measurement.azimuth_deg = azimuth_deg;
  measurement.ground_range_m = ground_m;

  double along_m2 = Square(sigma_range_m);
  if (by_elevation) {
    const double sigma_elevation_rad = *config_.sigma_elevation_deg * kRadiansPerDegree;
    along_m2 = along_m2 * (1 - sine * sine) + Square(rise_m * sigma_elevation_rad);
    measurement.height_m += offset_m.z;
    measurement.height_variance_m2 =
        Square(sigma_range_m * sine) + Square(ground_m * sigma_elevation_rad) + 1e-8;
  } else {
    // An aircraft on the ground reports a pressure altitude, which may be 200 m above the airfield.
    if (plot.altitude_m || kind() != Motion::kGround) measurement.slant_range_m = range_m;
    if (plot.altitude_m) {
      // The ground range is the root of a difference of squares. Overhead, where that difference
      // is within its own noise, the root's noise levels off rather than growing without end.
      const double noise_m4 =
          Square(range_m) * along_m2 + Square(rise_m) * measurement.height_variance_m2;
      along_m2 = std::max(along_m2, noise_m4 / (Square(ground_m) + std::sqrt(noise_m4) + 1e-9));
    }
  }
  const double across_m2 = Square(ground_m * sigma_azimuth_rad);
  // An error in azimuth follows an arc, which also leaves the tangent.
  along_m2 += across_m2 * Square(sigma_azimuth_rad) / 2 + 1e-8;
  measurement.along_variance_m2 = along_m2;
  measurement.across_variance_m2 = std::max(across_m2, Square(kMinNoiseAspect) * along_m2);
}

Vector2 Sensor::FromSensor(Vector2 offset_m, double time_s,
                           const std::optional<LocalFrame>& map) const {
  if (!antenna_) return PositionAt(time_s) + offset_m;
  const Vector3 on_map_m = map->ToMap(antenna_->FromMap({offset_m.x, offset_m.y, 0}));
  return PositionAt(time_s) + Horizontal(on_map_m) - Horizontal(position_m_);
}

Vector2 Sensor::ToSensor(Vector2 position_m, double time_s,
                         const std::optional<LocalFrame>& map) const {
  const Vector2 offset_m = position_m - PositionAt(time_s);
  if (!antenna_) return offset_m;
  return Horizontal(
      antenna_->ToMap(map->FromMap({position_m_.x + offset_m.x, position_m_.y + offset_m.y, 0})));
}

void Sensor::MeasurePoint(Vector2 position_m, std::optional<double> sigma_m,
                          Measurement& measurement) {
  if (!placed_) {
    // The origin of grid coordinates is not where the sensor is, and the clutter map is fine only
    // near its centre. A sensor is taken to stand amid its plots, or else, if it is of a kind that
    // looks ahead, before them on the side of the origin.
    const Impression seen = scan.impression.value_or(Impression{.middle_m = position_m});
    const double middle_m = Length(seen.middle_m);
    const double before_m =
        kind() == Motion::kRoad || kind() == Motion::kPeople ? 2 * model_.reach_m : 0;
    if (middle_m > 3 * std::max(seen.reach_m, model_.reach_m)) {
      const Vector2 place_m = (1 - before_m / middle_m) * seen.middle_m;
      position_m_ = {place_m.x, place_m.y, 0};
    }
  }
  placed_ = true;
  if (bias.range_m != 0 || bias.azimuth_deg != 0)
    position_m = Debiased(position_m, measurement.time_s, bias);
  const Vector2 offset_m = position_m - PositionAt(measurement.time_s);
  const double range_m = Length(offset_m);
  measurement.position_m = position_m;
  measurement.line_of_sight = range_m > 1e-6 ? (1 / range_m) * offset_m : Vector2{0, 1};
  measurement.azimuth_deg = AzimuthDeg(measurement.line_of_sight);
  measurement.ground_range_m = range_m;
  measurement.noise_from = sigma_m ? NoiseFrom::kPlot : NoiseFrom::kPosition;
  measurement.along_variance_m2 = measurement.across_variance_m2 =
      Square(sigma_m.value_or(*config_.sigma_position_m));
}

SensorConfig Sensor::Describe() const {
  SensorConfig described = config_;
  described.position_m = position_m_;
  described.heading_deg = heading_deg_;
  if (bias.range_m != 0) described.range_bias_m = bias.range_m;
  if (bias.azimuth_deg != 0) described.azimuth_bias_deg = bias.azimuth_deg;
  if (bias.time_s != 0) described.time_bias_s = bias.time_s;
  if (!described.max_range_m && reach_m_ > 0) {
    described.max_range_m = std::ceil(kReachMargin * reach_m_);
  }
  return described;
}

double LongestScanS(std::span<const Sensor> sensors) {
  double longest_s = 0;
  for (const Sensor& sensor : sensors) {
    if (!sensor.removed) longest_s = std::max(longest_s, sensor.period_s());
  }
  return longest_s;
}

}  // namespace radartrack
