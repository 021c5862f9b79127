#include "radartrack/core/tracking/internal/report.h"

#include <cmath>

namespace radartrack {
namespace {

using Published = StateCovariance;

void DescribeHorizontal(const HorizontalFilter& filter, TrackUpdate& update) {
  using Filter = HorizontalFilter;
  const Filter::State& state = filter.state();
  update.position_m = {state.mean[Filter::kX], state.mean[Filter::kY]};
  update.velocity_mps = {state.mean[Filter::kVx], state.mean[Filter::kVy]};
  update.acceleration_mps2 = {state.mean[Filter::kAx], state.mean[Filter::kAy]};
  constexpr std::array kFrom{Filter::kX, Filter::kY, Filter::kVx, Filter::kVy};
  constexpr std::array kTo{Published::kX, Published::kY, Published::kVx, Published::kVy};
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
#pragma GCC unroll 4
    for (int j = i; j < 4; ++j) {
      update.covariance(kTo[i], kTo[j]) = state.covariance(kFrom[i], kFrom[j]);
    }
  }
}

void DescribeHeight(const HeightFilter& filter, TrackUpdate& update) {
  const GaussianState<1>& state = filter.state();
  update.has_height = filter.known();
  update.position_m.z = state.mean[0];
  update.velocity_mps.z = state.mean[1];
  update.acceleration_mps2.z = state.mean[2];
  update.covariance(Published::kZ, Published::kZ) = state.covariance(0, 0);
  update.covariance(Published::kZ, Published::kVz) = state.covariance(0, 1);
  update.covariance(Published::kVz, Published::kVz) = state.covariance(1, 1);
}

// Most updates are of a filter that already stands at the event's time, and needs no copy.
template <typename Filter>
void DescribeAt(double time_s, const Filter& filter, void describe(const Filter&, TrackUpdate&),
                SceneState& scene) {
  if (time_s <= filter.time_s()) return describe(filter, scene.update);
  Filter moved = filter;
  moved.Predict(time_s, scene.settings);
  describe(moved, scene.update);
}

GeodeticState OnEarth(const TrackUpdate& update, const LocalFrame& map) {
  const GeodeticPoint point = map.FromMap(update.position_m);
  const Vector2 velocity_mps =
      map.TrueVelocity(Horizontal(update.position_m), Horizontal(update.velocity_mps));
  return {point.latitude_deg, point.longitude_deg, Length(velocity_mps), AzimuthDeg(velocity_mps)};
}

AxisHealth HealthOf(const AxisRecord& record) {
  return {record.innovation_m, std::sqrt(record.innovation_variance_m2), record.tracking_index,
          record.gains};
}

TrackHealth HealthOf(const Track& track, const TrackEvent& event, const Settings& settings) {
  return {
      .line_of_sight_deg = track.line_of_sight_deg,
      .along = HealthOf(track.along),
      .across = HealthOf(track.across),
      .normalised_innovation_squared = track.distance_squared,
      .gate_sigmas = *settings.options.gate_sigmas * std::sqrt(track.gate_widening),
      .manoeuvre_noise_mps2 = track.manoeuvre_noise_mps2,
      .existence_probability = track.existence.probability(),
      .hits = track.hits,
      .misses = track.misses,
      .plot_age_s = event.time_s - track.horizontal.time_s(),
      .reset_reason = event.reset_reason,
  };
}

// Comparing short strings is cheaper than copying them, and they seldom change.
void SetText(std::string& text, const std::string& value) {
  if (text != value) text = value;
}

}  // namespace

void Report(const Track& track, const TrackEvent& event, const PictureState& picture,
            SceneState& scene) {
  const bool ever_confirmed = track.established();
  if (!scene.output.on_update || !(ever_confirmed || scene.output.tentative)) return;

  TrackUpdate& update = scene.update;
  update.time_s = event.time_s;
  update.track_id = track.id;
  update.status = event.status;
  update.ever_confirmed = ever_confirmed;
  SetText(update.frame, picture.frame);
  DescribeAt(event.time_s, track.horizontal, DescribeHorizontal, scene);
  DescribeAt(track.height.known() ? event.time_s : -kNever, track.height, DescribeHeight, scene);
  update.geodetic.reset();
  if (picture.map) update.geodetic = OnEarth(update, *picture.map);

  if (event.plot != nullptr) {
    update.plot = event.plot->number;
    SetText(update.sensor, picture.sensors[event.plot->sensor].config().id);
    update.plot_position_m = event.plot->position_m;
  } else {
    update.plot.reset();
    update.sensor.clear();
    update.plot_position_m = {};
  }
  const Codes& codes = track.identity.codes();
  update.mode_a.reset();
  update.mode_s.reset();
  if (codes.mode_a != Codes::kNone) update.mode_a = codes.mode_a;
  if (codes.mode_s != Codes::kNone) update.mode_s = codes.mode_s;
  SetText(update.callsign, track.callsign);

  update.health = HealthOf(track, event, scene.settings);
  update.deletion_reason = event.deletion_reason;
  update.merged_into = event.merged_into;
  scene.output.on_update(update);
}

}  // namespace radartrack
