#include "radartrack/core/tracking/internal/tracks/track.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/tracking/internal/support/bounds.h"
#include "radartrack/core/tracking/internal/support/text.h"

namespace radartrack {
namespace {

// Tuned. A lost track's course is believed for this long, or for this multiple of its age.
constexpr double kLeastHoldS = 30;
constexpr double kHoldPerAge = 2;
// The deviations of noise by which it may return beyond where it could have strayed.
constexpr double kReturnGateFactor = 1.9;

// Chosen by judgement, and checked in simulation.
// An error in the climb rate lasts for about this many plots, so it does not average out.
constexpr double kClimbErrorPersistence = 50;

// A target that could stop within this may have done so as it faded.
constexpr double kStoppingTimeS = 1;
// The faint plots of a target at rest lie within about this share of its greatest width.
constexpr double kBodyShare = 0.4;
// Range rate says little of the horizontal motion of a target that is nearly overhead.
constexpr double kMinElevationCosine = 0.05;

AxisRecord<float> Rounded(const AxisRecord<double>& record) {
  const auto& [innovation_m, sigma_m, index, alpha, beta, gamma] = record;
  return {static_cast<float>(innovation_m), static_cast<float>(sigma_m), static_cast<float>(index),
          static_cast<float>(alpha),        static_cast<float>(beta),    static_cast<float>(gamma)};
}

}  // namespace

const Track::Extras Track::kNoExtras;

void Track::Start(const Measurement& plot, Motion usual, const Settings& settings) {
  kind = usual;
  kind_percent = 0;
  unwatched = false;
  status = TrackStatus::kTentative;
  hits = looks_taken = 1;
  misses = 0;
  born_s = plot.time_s;
  latest_sensor = plot.sensor;
  horizontal = FirstFilter(plot.time_s, plot.position_m, plot.Noise(), Model(settings));
  identity = {};
  looks = {};
  along = {.innovation_sigma_m = std::sqrt(plot.along_variance_m2), .alpha = 1};
  across = {.innovation_sigma_m = std::sqrt(plot.across_variance_m2), .alpha = 1};
  distance_squared = 0;
  gate_widening = 1;
  manoeuvre_noise_mps2 = Model(settings).initial_noise_mps2;
  if (extras) *extras = {};
  TakeExtras(plot, settings);
  if (!plot.has_range_rate() || plot.range_rate_fold_mps > 0) return;
  const Covariance2 unknown = horizontal.vv;
  Correct(horizontal, RadialSpeedOf(plot), Model(settings));
  // A range rate that is in doubt is still a first guess, if nothing rests on it.
  if (!plot.filters_range_rate) horizontal.vv = unknown;
}

[[gnu::flatten]] Observation<double> Track::ObservationOf(const Measurement& plot,
                                                          const Settings& settings) const {
  Observation<double> observation{.time_s = plot.time_s,
                                  .position_m = plot.position_m + SlantShift(plot, settings),
                                  .line_of_sight = plot.line_of_sight,
                                  .along_variance_m2 = plot.along_variance_m2,
                                  .across_variance_m2 = plot.across_variance_m2,
                                  .outlier_variance = static_cast<double>(plot.outlier_variance),
                                  .is_second = static_cast<double>(hits == 1),
                                  .same_sensor = static_cast<double>(plot.sensor == latest_sensor),
                                  .has_range_rate = static_cast<double>(plot.updates_speed())};
  if (const Echo* own = echo()) {
    observation.along_variance_m2 =
        own->VarianceAlong(plot.line_of_sight, plot.along_variance_m2, plot);
    observation.across_variance_m2 =
        own->VarianceAlong(Clockwise(plot.line_of_sight), plot.across_variance_m2, plot);
  }
  if (plot.sensor != latest_sensor) {
    observation.along_variance_m2 += Square(Model(settings).shape.parallax_m);
    observation.across_variance_m2 += Square(Model(settings).shape.parallax_m);
  }
  return observation;
}

Track::Extras& Track::EnsureExtras() {
  if (!extras) extras = std::make_unique<Extras>();
  return *extras;
}

Echo& Track::EnsureEcho() {
  if (!EnsureExtras().echo) extras->echo = std::make_unique<Echo>();
  return *extras->echo;
}

ReportHistory& Track::EnsureReports() {
  if (!EnsureExtras().reports) extras->reports = std::make_unique<ReportHistory>();
  return *extras->reports;
}

void Track::TakeVelocity(Vector2 velocity_mps, double sigma_mps, const Settings& settings) {
  if (settings.options.filter == FilterKind::kAlpha) return;
  for (const Vector2 axis : {Vector2{1, 0}, Vector2{0, 1}})
    Correct(horizontal, {axis, Dot(axis, velocity_mps), Square(sigma_mps)}, Model(settings));
}

void Track::NoteSource(const Measurement& plot, bool scans) {
  PlotSource source = plot.source;
  if (source == PlotSource::kUnknown && !scans && plot.codes.address != Codes::kNone)
    source = plot.mmsi != Codes::kNone ? PlotSource::kAis : PlotSource::kAdsB;
  const int index = std::max(0, 1 + static_cast<int>(source) - static_cast<int>(PlotSource::kAdsB));
  if (!extras || extras->seen_s.empty()) {
    if (index == 0) return;
    EnsureExtras().seen_s.assign(kSourceKinds, -kNever);
    // A track from a checkpoint that kept no sources may have been this sensor's all along.
    if (latest_sensor != plot.sensor) extras->seen_s[0] = horizontal.time_s;
  }
  extras->seen_s.at(index) = plot.time_s;
}

void Track::Inherit(Track& other) {
  identity.Inherit(other.identity);
  const auto sources = [](const Track& track) {
    if (track.extras && !track.extras->seen_s.empty()) return track.extras->seen_s;
    std::vector<double> seen_s(kSourceKinds, -kNever);
    seen_s[0] = track.horizontal.time_s;
    return seen_s;
  };
  if (!other.extras) return;
  if (!other.extras->seen_s.empty()) {
    std::vector<double> seen_s = sources(*this);
    std::ranges::transform(seen_s, sources(other), seen_s.begin(), std::ranges::max);
    EnsureExtras().seen_s = std::move(seen_s);
  }
  const std::uint32_t address = identity.codes().address;
  if (address == Codes::kNone || address != other.identity.codes().address) return;
  Extras& own = EnsureExtras();
  if (own.callsign.empty()) own.callsign = other.callsign();
  if (own.name.empty()) own.name = other.name();
  if (own.mmsi == Codes::kNone) own.mmsi = other.mmsi();
  if (!own.reports) own.reports = std::move(other.extras->reports);
}

// The filter's own spread grows without regard to what the target was doing. A target strays from
// its course no faster than it moves, and one that has stopped is where it was last seen.
std::optional<double> Track::ReturnDensity(const Measurement& plot,
                                           const GateStatistics<double>& statistics,
                                           const Settings& settings) const {
  const Observation<double> seen = ObservationOf(plot, settings);
  const double gate_sigmas = *settings.options.gate_sigmas;
  const double gone_s = plot.time_s - horizontal.time_s;
  const Covariance2 noise_m2 = horizontal.pp + seen.Noise();
  const Vector2 moved_m = seen.position_m - horizontal.position;
  const double speed_mps = Length(horizontal.velocity);

  double density = 0;
  // A course that was followed only briefly is not known for long, if the sensor has since looked
  // along it in vain.
  const bool course_holds =
      unwatched || gone_s <= std::max(kLeastHoldS, kHoldPerAge * (horizontal.time_s - born_s));
  const double stray_m = gone_s * std::min(speed_mps, Model(settings).stray_speed_mps);
  const Vector2 off_course_m = moved_m - gone_s * horizontal.velocity;
  const double beyond = std::max(0.0, 1 - stray_m / std::max(Length(off_course_m), 1e-9));
  if (course_holds && statistics.gate_distance_squared <= Square(gate_sigmas) &&
      noise_m2.MahalanobisSquared(beyond * off_course_m) <=
          kWidestNoise * Square(kReturnGateFactor)) {
    density = statistics.density_per_m2;
  }
  const double braking_m = Square(speed_mps) / (2 * Model(settings).sudden_mps2);
  const Ellipse<double> stopped(Widened(noise_m2, Square(braking_m)), moved_m);
  if (speed_mps <= Model(settings).sudden_mps2 * kStoppingTimeS &&
      stopped.distance_squared <= Square(gate_sigmas)) {
    density += Model(settings).resting_share * stopped.Narrow() * (std::numbers::inv_pi / 2);
  }
  return density > 0 ? std::optional(density) : std::nullopt;
}

std::optional<double> Track::OutrunDensity(const Measurement& plot,
                                           const Settings& settings) const {
  const double moved_m = Length(plot.position_m - horizontal.position);
  const double speed_mps = moved_m / (plot.time_s - horizontal.time_s);
  if (settings.options.max_speed_mps || misses > 0 || plot.sensor != latest_sensor ||
      !(speed_mps < kFastestTargetMps) || speed_mps < Model(settings).typical_speed_mps)
    return std::nullopt;
  return kOutrunningShare / (2 * kOutrunningSpan * std::numbers::pi * Square(moved_m));
}

bool Track::WithinTopSpeed(const Measurement& plot, const Settings& settings) const {
  const double travel_m =
      kTopSpeedMargin * Model(settings).max_speed_mps * (plot.time_s - horizontal.time_s);
  const Vector2 moved_m = plot.position_m + SlantShift(plot, settings) - horizontal.position;
  const double distance_m = Length(moved_m);
  return distance_m <= travel_m ||
         (horizontal.pp + plot.Noise()).MahalanobisSquared((1 - travel_m / distance_m) * moved_m) <=
             Square(kPlainSigmas);
}

std::optional<Fit> Track::Gate(const Measurement& plot, const GateStatistics<double>& statistics,
                               const Settings& settings) const {
  const double gate_squared = Square(*settings.options.gate_sigmas);
  Fit fit{static_cast<float>(statistics.density_per_m2)};
  if (status == TrackStatus::kLost && settings.options.limit_returns) {
    const std::optional<double> returning = ReturnDensity(plot, statistics, settings);
    if (!returning) return std::nullopt;
    fit.likelihood_per_m2 = *returning;
  } else if (!(statistics.gate_distance_squared <= gate_squared) ||
             (hits == 1 && !WithinTopSpeed(plot, settings))) {
    const std::optional<double> outrunning =
        hits == 1 ? OutrunDensity(plot, settings) : std::nullopt;
    if (!outrunning) return std::nullopt;
    fit = {.likelihood_per_m2 = static_cast<float>(*outrunning), .outruns = true};
  }

  if (extras && CloudLooks() > 0 && plot.codes.address == Codes::kNone) {
    // A track expects as many plots as its own object has given, and clutter seldom comes in
    // large groups.
    const auto [fewer, more] = std::minmax<double>({PlotsALook(), 1.0 * plot.plot_count});
    fit.likelihood_per_m2 *= Square(fewer) / more;
  }
  if (echo() != nullptr && echo()->rest.dozes) {
    // Only a target that gets up gives plots beyond its body, and then it gives many.
    const double widths =
        Length(plot.position_m - horizontal.position) / Model(settings).shape.width_m;
    fit.likelihood_per_m2 *=
        std::exp(-Square(Square(widths / kBodyShare)) / Square(plot.plot_count));
  }
  if (plot.codes != Codes{}) {
    fit.likelihood_per_m2 *= identity.LikelihoodRatio(plot.codes);
    if (fit.likelihood_per_m2 == 0) return std::nullopt;
  }
  if (plot.has_height()) fit.likelihood_per_m2 *= height().LikelihoodRatio(plot, Model(settings));
  if (plot.updates_speed()) {
    const RadialSpeed residual =
        Residual(horizontal, RadialSpeedOf(plot), plot.time_s, Model(settings));
    // A range rate that folds says nothing until the speed is known to within a fold.
    if (plot.range_rate_fold_mps > 0 &&
        kUnusualSigmas * std::sqrt(residual.variance) > plot.range_rate_fold_mps)
      return fit;
    const double squared = Square(residual.speed_mps) / residual.variance;
    fit.range_rate_in_gate = squared <= gate_squared;
    // Student's t with 7 degrees of freedom, against clutter spread over the targets' speeds.
    const double peak = 0.4 * Model(settings).max_speed_mps / std::sqrt(residual.variance);
    fit.likelihood_per_m2 *=
        kFoldedRangeRate +
        (fit.range_rate_in_gate ? std::max(1.0, peak) / Square(Square(1 + squared / 7)) : 0);
  }
  return fit;
}

void Track::Update(const Measurement& plot, const Fit& fit, const Correction<double>& correction,
                   const Settings& settings) {
  horizontal = correction.filter;
  // A track's first height moves it from its slant range to its ground range.
  if (!height().known() && plot.has_height()) {
    horizontal.position = horizontal.position - SlantShift(plot, settings);
  }
  latest_sensor = plot.sensor;
  along = Rounded(correction.along);
  across = Rounded(correction.across);
  distance_squared = correction.distance_squared;
  gate_widening = correction.gate_widening;
  manoeuvre_noise_mps2 = correction.manoeuvre_noise_mps2;
  TakeExtras(plot, settings);
  if (fit.range_rate_in_gate) Correct(horizontal, RadialSpeedOf(plot), Model(settings));
  ++hits;
  ++looks_taken;
  misses = 0;
  unwatched = false;
  if (echo() != nullptr) echo()->rest.held = false;
}

void Track::TakeExtras(const Measurement& plot, const Settings& settings) {
  line_of_sight_deg = plot.azimuth_deg;
  flags = plot.flags;
  if (plot.has_height() || plot.particulars != nullptr || plot.mmsi != Codes::kNone) EnsureExtras();
  if (plot.has_height()) extras->height.Update(plot, Model(settings));

  identity.Update(plot.codes);
  if (plot.codes.address != identity.codes().address) return;
  if (const Particulars* said = plot.particulars) {
    if (!said->callsign.empty()) SetText(extras->callsign, said->callsign);
    if (!said->name.empty()) SetText(extras->name, said->name);
  }
  if (plot.mmsi != Codes::kNone) extras->mmsi = plot.mmsi;
}

// A plot and a track can be compared only if their slant ranges were corrected for one height.
Vector2 Track::SlantShift(const Measurement& plot, const Settings& settings) const {
  if (!extras || !height().known()) {
    return plot.has_height() ? plot.ShiftForHeight(plot.sensor_height_m) : Vector2{};
  }
  if (height().InGate(plot, Model(settings))) return {};
  return plot.ShiftForHeight(height().HeightAt(plot.time_s, Model(settings)));
}

RadialSpeed Track::RadialSpeedOf(const Measurement& plot) const {
  const double rise_m =
      (height().known() ? height().height_m() : plot.height_m) - plot.sensor_height_m;
  const double range_m = std::max(Length({plot.ground_range_m, rise_m}), 1e-3);
  const double sine = rise_m / range_m;
  const double cosine = std::max(plot.ground_range_m / range_m, kMinElevationCosine);
  // An error in azimuth lets some of the crossing speed into the radial one.
  const Vector2 sideways = Clockwise(plot.line_of_sight);
  const double crossing_variance =
      Square(Dot(sideways, horizontal.velocity)) + horizontal.vv.Along(sideways);
  const double variance = plot.range_rate_variance +
                          kClimbErrorPersistence * Square(sine) * height().state().vv +
                          crossing_variance * plot.across_variance_m2 / Square(range_m);
  double range_rate_mps = plot.range_rate_mps;
  if (plot.range_rate_fold_mps > 0) {
    const double expected_mps = cosine * Dot(plot.line_of_sight, horizontal.velocity);
    range_rate_mps = expected_mps +
                     std::remainder(range_rate_mps - expected_mps, 2.0 * plot.range_rate_fold_mps);
  }
  return {plot.line_of_sight, (range_rate_mps - sine * height().state().velocity) / cosine,
          variance / Square(cosine)};
}

}  // namespace radartrack
