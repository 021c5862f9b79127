#pragma once

#include "radartrack/core/tracking/internal/calibration/calibrator.h"
#include "radartrack/core/tracking/internal/checkpoint/schema_sensors.h"
#include "radartrack/core/tracking/internal/grouping/grouper.h"
#include "radartrack/core/tracking/internal/learning/noise_learner.h"
#include "radartrack/core/tracking/internal/learning/range_rate_check.h"
#include "radartrack/core/tracking/internal/sensors/reflectors.h"

namespace radartrack {

template <typename Notes>
struct Schema<SampledTrack<Notes>> {
  static void Fields(auto& field, auto& entry) { RADARTRACK_FIELDS(entry, track_id, notes); }
};

RADARTRACK_SCHEMA(BiasEstimator, mean_, covariance_);
RADARTRACK_SCHEMA(SharedTargets::LatestPlot, time_s, position_m, noise_m2, sensor);
RADARTRACK_SCHEMA(SharedTargets::Notes, latest, compared_m, compared);

template <>
struct Schema<SharedTargets> {
  static void Fields(auto& field, auto& targets) { field("sample", targets.sample_.entries); }
};

template <>
struct Schema<Calibrator::SensorRecord> {
  static void Fields(auto& field, auto& record) {
    RADARTRACK_FIELDS(record, prior_sigmas, comparisons, announced);
    field("step_score", record.step.score);
    field("step_information", record.step.information);
  }
};

RADARTRACK_SCHEMA(Calibrator, estimator_, records_, shared_targets_, evidence_, correcting_,
                  searched_s_);
RADARTRACK_SCHEMA(GroupingNeed, latest_s, plots_examined, in_threes, unresolved, movers,
                  movers_in_company);
RADARTRACK_SCHEMA(OwnVelocity, log_odds, announced);
template <>
struct Schema<SceneryMap> {
  static void Fields(auto& field, auto& map) {
    // The spots are stored in the order of their keys, so that one state has one checkpoint.
    std::map<std::uint32_t, SceneryMap::Spot> spots(map.spots_.begin(), map.spots_.end());
    field("spots", spots);
    if constexpr (kReading<decltype(field)>) map.spots_ = {spots.begin(), spots.end()};
    RADARTRACK_FIELDS(map, looks_);
  }
};

template <typename Key>
struct Schema<std::pair<Key, SceneryMap::Spot>> {
  static void Fields(auto& field, auto& entry) {
    field("key", entry.first);
    RADARTRACK_FIELDS(entry.second, share, look);
  }
};

RADARTRACK_SCHEMA(Grouper::SensorRecord, need, own_velocity, scenery);
RADARTRACK_SCHEMA(Grouper, records_);
RADARTRACK_SCHEMA(Reflectors::Reflector, azimuth_deg, half_width_deg, azimuth_sum_deg, detour_m,
                  ghosts, targets, latest_target, latest_s);
RADARTRACK_SCHEMA(Reflectors, known);

template <>
struct Schema<SensorReflectors> {
  static void Fields(auto& field, auto& all) { field("reflectors", all.of_sensor); }
};

RADARTRACK_SCHEMA(LogHistogram, counts, total);
RADARTRACK_SCHEMA(NoiseLearner::RecentPlots, sensor, count, times_s, positions_m);
RADARTRACK_SCHEMA(NoiseLearner::SensorRecord, noises, slow_noises, doubted, surprise, hits, looks,
                  fresh, reviews);

template <>
struct Schema<NoiseLearner> {
  static void Fields(auto& field, auto& learner) {
    field("sample", learner.sample_.entries);
    field("records", learner.records_);
  }
};

RADARTRACK_SCHEMA(RangeRateCheck::Stretch, sensor, plots, time_s, position_m, range_rate_mps,
                  by_range_m, by_rate_m);
RADARTRACK_SCHEMA(RangeRateCheck::SensorRecord, agreed, contradicted, reversed);

template <>
struct Schema<RangeRateCheck> {
  static void Fields(auto& field, auto& check) {
    field("sample", check.sample_.entries);
    field("records", check.records_);
  }
};

}  // namespace radartrack
