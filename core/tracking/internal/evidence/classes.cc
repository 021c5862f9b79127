#include "radartrack/core/tracking/internal/evidence/classes.h"

#include <cmath>

#include "radartrack/core/tracking/internal/evidence/log_odds.h"

namespace radartrack {
namespace {

// What manoeuvres say is held within these log odds and fades over so many calm plots, so that
// later ones can overturn it. Any target may keep calm, so calm says nothing by itself. Both are
// tuned.
constexpr double kMostByManoeuvres = 14;
constexpr double kManoeuvreMemoryPlots = 40;

// The likelihood of an innovation of this squared length, in the mixture by which the filter would
// weigh it if the track were of that class.
double SurpriseLikelihood(const TargetClass& any, const Track& track, double lag,
                          double interval_s) {
  const double sudden =
      std::min(kMaxManoeuvreProbability, kOutlierProbability + interval_s / any.sudden_interval_s);
  const double agility =
      std::clamp(Length(track.horizontal.velocity) / any.cruise_speed_mps, any.rest_agility, 1.0);
  const double wider = 1 + kOutlierVariance +
                       Square(agility * any.sudden_mps2 * Square(interval_s) / 2) /
                           (track.along.innovation_sigma_m * track.across.innovation_sigma_m);
  return std::exp(-lag / 2) + sudden / wider * std::exp(-Misfit(lag / wider));
}

}  // namespace

void CountManoeuvres(Candidacy& record, const Track& track, const Sensor& sensor,
                     double interval_s) {
  const double plots = track.hits - record.weighed_hit;
  const ManoeuvreLevel<double>& level = track.horizontal.manoeuvre;
  // A manoeuvre leaves innovations that point the same way. Noise, however large, does not.
  const double lag =
      std::min<double>(track.distance_squared, level.Persistence(track.distance_squared));
  const double noise_mps2 = std::sqrt(level.noise_variance());
  // Where a target is often missed, a plot that surprises may well be another object's, and then it
  // says nothing of the class.
  const double stray = (1 - sensor.detection_probability()) *
                       Square(1 - (track.hits + 1.0) / (track.looks_taken + 1));
  ClassWeights latest;
  for (const Motion kind : kClasses) {
    const TargetClass& any = TargetClass::Of(kind);
    if (lag > 2) latest[kind] = std::log(stray + SurpriseLikelihood(any, track, lag, interval_s));
    // A filter that needs more noise than a class ever has is not following one of that class.
    if (noise_mps2 >
        std::max(any.peak_noise_mps2, 1.2 * TargetClass::Of(track.kind).quiet_noise_mps2))
      latest[kind] -= 1 + plots / 4;
  }
  const double fading = 1 / (1 + plots / kManoeuvreMemoryPlots);
  for (const Motion kind : kClasses) {
    record.manoeuvres[kind] =
        std::clamp(fading * record.manoeuvres[kind] + latest[kind] - latest[sensor.kind()],
                   -kMostByManoeuvres, kMostByManoeuvres);
  }
}

ClassWeights ClassLogLikelihoods(const Track& track, const Candidacy& record,
                                 const Sensor& sensor) {
  const Codes& codes = track.identity.codes();
  const bool is_aircraft = codes.address < Codes::kMmsi || codes.mode_a != Codes::kNone;
  const HeightFilter& height = track.height();
  const bool aloft =
      !is_aircraft && height.known() &&
      height.height_m() - sensor.height_m() > 30 + kPlainSigmas * std::sqrt(height.state().pp);
  const double length_m =
      track.echo() != nullptr ? 2 * Box::Of(track.echo()->extent()).half_length_m : 0;
  // The longer that a target keeps slow, the less likely it is to be a fast one that dawdles.
  ClassWeights weights =
      SpeedLogLikelihoods(record.top_speed_mps, std::min(6.0, 1.5 + track.hits / 15.0));
  for (const Motion kind : kClasses) {
    const ClassColumn of{kind};  // Air, agile, sea, ground, road, drone and people.
    weights[kind] += record.manoeuvres[kind] -
                     4 * std::clamp(length_m / TargetClass::Of(kind).shape.length_m - 1, 0.0, 2.0) +
                     (is_aircraft ? of({0, 0, -8, 0, -8, -6, -8}) : 0) +
                     (aloft ? of({0, 0, -6, -6, -6, 0, -6}) : 0) +
                     (track.mmsi() != Codes::kNone && kind != Motion::kSea ? -12 : 0);
  }
  return weights;
}

}  // namespace radartrack
