#include "radartrack/core/tracking/internal/life_cycle/report.h"

#include <cmath>
#include "radartrack/core/tracking/internal/support/text.h"

namespace radartrack {
namespace {

using Published = StateCovariance;

void Describe(const HorizontalFilter& filter, TrackUpdate& update) {
  update.position_m = {filter.position.x, filter.position.y};
  update.velocity_mps = {filter.velocity.x, filter.velocity.y};
  update.acceleration_mps2 = {filter.acceleration.x, filter.acceleration.y};
  const auto publish = [&](int row, int column, const Matrix2& block) {
    update.covariance(row, column) = block.left.x;
    update.covariance(row + 1, column) = block.left.y;
    update.covariance(row, column + 1) = block.right.x;
    update.covariance(row + 1, column + 1) = block.right.y;
  };
  publish(Published::kX, Published::kX, AsMatrix(filter.pp));
  publish(Published::kX, Published::kVx, filter.pv);
  publish(Published::kVx, Published::kVx, AsMatrix(filter.vv));
}

void Describe(const HeightFilter& filter, TrackUpdate& update) {
  const AxisState& state = filter.state();
  update.has_height = filter.known();
  update.position_m.z = state.position;
  update.velocity_mps.z = state.velocity;
  update.acceleration_mps2.z = state.acceleration;
  update.covariance(Published::kZ, Published::kZ) = state.pp;
  update.covariance(Published::kZ, Published::kVz) = state.pv;
  update.covariance(Published::kVz, Published::kVz) = state.vv;
}

// Most updates are of a filter that already stands at the event's time, and needs no copy.
template <typename Filter>
void DescribeAt(double time_s, const Filter& filter, bool behind, const TrackModel& model,
                TrackUpdate& update) {
  if (!behind) return Describe(filter, update);
  Filter moved = filter;
  moved.PredictTo(time_s, model);
  Describe(moved, update);
}

void DescribeSources(const Track& track, double time_s, TrackUpdate& update) {
  const std::array<std::optional<double>*, kSourceKinds> ages_s{
      &update.radar_age_s, &update.ads_b_age_s, &update.multilateration_age_s, &update.ais_age_s,
      &update.system_track_age_s};
  for (std::optional<double>* age_s : ages_s) age_s->reset();
  if (!track.extras || track.extras->seen_s.empty()) {
    update.radar_age_s = time_s - track.seen_s();
    return;
  }
  for (std::size_t kind = 0; kind < kSourceKinds; ++kind) {
    if (const double seen_s = track.extras->seen_s.at(kind); seen_s != -kNever)
      *ages_s[kind] = time_s - seen_s;
  }
}

GeodeticState OnEarth(const TrackUpdate& update, const LocalFrame& map) {
  const GeodeticPoint point = map.FromMap(update.position_m);
  const Vector2 velocity_mps =
      map.TrueVelocity(Horizontal(update.position_m), Horizontal(update.velocity_mps));
  return {point.latitude_deg, point.longitude_deg, Length(velocity_mps), AzimuthDeg(velocity_mps)};
}

AxisHealth HealthOf(const AxisRecord<float>& record) {
  return {record.innovation_m,
          record.innovation_sigma_m,
          record.tracking_index,
          {record.alpha, record.beta, record.gamma}};
}

TrackHealth HealthOf(const Track& track, const TrackEvent& event, double time_s,
                     const Settings& settings) {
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
      .plot_age_s = time_s - track.seen_s(),
      .reset_reason = event.reset_reason,
  };
}

[[gnu::noinline]] PlotMeasurement AsTaken(const Measurement& plot, const Track& track,
                                          const Network& network, const Settings& settings) {
  PlotMeasurement taken{.position_m = track.ObservationOf(plot, settings).position_m,
                        .line_of_sight = plot.line_of_sight,
                        .along_variance_m2 = plot.along_variance_m2,
                        .across_variance_m2 = plot.across_variance_m2,
                        .height_m = plot.height_m,
                        .height_variance_m2 = plot.height_variance_m2};
  if (plot.has_range_rate()) {
    const RadialSpeed radial = track.RadialSpeedOf(plot);
    taken.radial_speed_mps = radial.speed_mps;
    taken.radial_speed_variance = radial.variance;
  }
  if (network.map) taken.origin = network.map->origin();
  return taken;
}

Lookout::Context ContextOf(const Network& network, const SceneContext& scene) {
  return {scene.config, scene.output, network.map ? &*network.map : nullptr};
}

// Fills in the scene's one update.
[[gnu::always_inline]] inline const TrackUpdate& UpdateOf(const Track& track,
                                                          const TrackEvent& event,
                                                          const Network& network,
                                                          SceneContext& scene) {
  TrackUpdate& update = scene.update;
  const double time_s =
      track.id < network.published_ids ? std::max(event.time_s, network.published_s) : event.time_s;
  update.time_s = time_s;
  update.track_id = track.id;
  update.status = event.status;
  update.ever_confirmed = track.established();
  SetText(update.frame, network.frame);
  DescribeAt(time_s, track.horizontal, track.horizontal.time_s < time_s,
             track.Model(scene.settings), update);
  const HeightFilter& height = track.height();
  DescribeAt(time_s, height, height.known() && height.time_s() < time_s && !track.AtRest(),
             track.Model(scene.settings), update);
  update.geodetic.reset();
  if (network.map) update.geodetic = OnEarth(update, *network.map);

  update.plot_altitude_m.reset();
  if (event.plot != nullptr) {
    update.plot = event.plot->number;
    SetText(update.sensor, network.sensors[event.plot->sensor].config().id);
    update.plot_position_m = event.plot->position_m;
    update.plot_count = event.plot->plot_count;
    update.plot_source = event.plot->source;
    if (event.plot->has_altitude) update.plot_altitude_m = event.plot->height_m;
  } else {
    update.plot.reset();
    update.sensor.clear();
    update.plot_position_m = {};
    update.plot_count = 0;
    update.plot_source = PlotSource::kUnknown;
  }
  const Codes& codes = track.identity.codes();
  update.mode_a.reset();
  update.mode_s.reset();
  if (codes.mode_a != Codes::kNone) update.mode_a = codes.mode_a;
  if (codes.address < Codes::kNonIcao) update.mode_s = codes.address;
  update.mmsi.reset();
  if (track.mmsi() != Codes::kNone) update.mmsi = track.mmsi();
  update.flags = track.flags;
  update.target_class = track.kind;
  update.class_probability = 0.01 * track.kind_percent;
  const Box box = track.echo() != nullptr ? Box::Of(track.echo()->extent()) : Box{};
  update.length_m = 2 * box.half_length_m;
  update.width_m = 2 * box.half_width_m;
  update.orientation_deg = box.half_length_m > 0 ? std::fmod(AzimuthDeg(box.axis), 180) : 0;
  SetText(update.callsign, track.callsign());
  SetText(update.name, track.name());
  DescribeSources(track, time_s, update);

  update.health = HealthOf(track, event, time_s, scene.settings);
  update.deletion_reason = event.deletion_reason;
  update.merged_into = event.merged_into;
  return update;
}

}  // namespace

void Report(const Track& track, const TrackEvent& event, const Network& network,
            SceneContext& scene) {
  const bool wanted = scene.output.on_update && (track.established() || scene.output.tentative);
  const bool watched = track.established() && Lookout::IsNeededBy(scene.config);
  if (!wanted && !watched) return;
  const TrackUpdate& update = UpdateOf(track, event, network, scene);
  if (wanted && event.plot != nullptr && scene.output.on_measurement) {
    scene.output.on_measurement(AsTaken(*event.plot, track, network, scene.settings));
  }
  if (wanted) scene.output.on_update(update);
  if (watched) scene.lookout.Watch(update, ContextOf(network, scene));
}

void ShowToLookout(const Network& network, SceneContext& scene) {
  for (Slot slot = 0; slot < network.tracks.slots(); ++slot) {
    const Track& track = network.tracks[slot];
    if (!track.alive() || !track.established()) continue;
    const TrackEvent latest{.time_s = track.horizontal.time_s, .status = track.status};
    scene.lookout.Adopt(UpdateOf(track, latest, network, scene), ContextOf(network, scene));
  }
}

}  // namespace radartrack
