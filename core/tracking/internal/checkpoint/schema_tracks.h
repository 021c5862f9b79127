#pragma once

#include "radartrack/core/tracking/internal/checkpoint/schema_sensors.h"
#include "radartrack/core/tracking/internal/tracks/track_table.h"

namespace radartrack {

template <typename Real, typename Vector, typename Block, typename Spread>
struct Schema<GaussianState<Real, Vector, Block, Spread>> {
  static void Fields(auto& field, auto& state) {
    RADARTRACK_FIELDS(state, position, velocity, acceleration, pp, pv, pa, vv, va, aa);
  }
};

RADARTRACK_SCHEMA(ManoeuvreLevel<double>, noise_variance_, drift_, agility_);

template <>
struct Schema<HorizontalFilter> {
  static void Fields(auto& field, auto& filter) {
    RADARTRACK_FIELDS(filter, time_s, manoeuvre);
    Schema<PlaneState<double>>::Fields(field, filter);
  }
};

RADARTRACK_SCHEMA(HeightFilter, time_s_, state_, noise_boost_, outliers_);
RADARTRACK_SCHEMA(AxisRecord<float>, innovation_m, innovation_sigma_m, tracking_index, alpha, beta,
                  gamma);
RADARTRACK_SCHEMA(Existence, visible_, hidden_);

template <>
struct Schema<Identity> {
  static void Fields(auto& field, auto& identity) {
    RADARTRACK_FIELDS(identity, settled_, established_);
    Codes latest{identity.latest_mode_a_, identity.latest_address_};  // Stored wider than held.
    field("latest", latest);
    if constexpr (kReading<decltype(field)>) {
      identity.latest_mode_a_ = latest.mode_a;
      identity.latest_address_ = latest.address;
    }
  }
};

RADARTRACK_SCHEMA(Look, due_s, sensor, misses);

template <>
struct Schema<Looks> {
  static void Fields(auto& field, auto& looks) { field("all", looks.looks_); }
};

RADARTRACK_SCHEMA(Cloud::Point, x_m, y_m, plots, age);
RADARTRACK_SCHEMA(Cloud, points_);
RADARTRACK_SCHEMA(Rest, first_m, velocity_mps, range_rate_mps, still_share, moved_s, has_walked,
                  credit, held, dozes, seen_s);
RADARTRACK_SCHEMA(Candidacy, parent_id, doubt, steadiness, range_rate_mps, plots, borrowed_plots,
                  lender, split_hit, split_run, turns, turns_hit, manoeuvres, weighed_hit,
                  top_speed_mps, fate, announced);

template <>
struct Schema<Echo> {
  static void Fields(auto& field, auto& echo) {
    RADARTRACK_FIELDS(echo, moved_sigmas, part_log_odds, mirror_log_odds, cloud, rest, extent_,
                      extent_weight_, plots_a_look_, range_rate_mps_, wander_, wander_weight_,
                      sensor_, times_s_, positions_m_);
    field("mirror_parent_id", echo.mirror.parent_id);
    field("mirror_nearest_m", echo.mirror.nearest_m);
    field("mirror_looks", echo.mirror.looks);
  }
};

RADARTRACK_SCHEMA(ReportHistory, heard_s, overdue_s, silent_s, interval_s, pause_s, fixes, fix_s,
                  fix_interval_s, fix_m, velocity_mps, positions, timing_variance_s2, scatter_m2,
                  aside_m, lead_s, reported_mps, way_m, unreported_m, trusts_velocity);
RADARTRACK_SCHEMA(Track::Extras, height, callsign, mmsi, echo, name, reports, seen_s);
RADARTRACK_SCHEMA(Track, id, status, hits, misses, looks_taken, born_s, existence, horizontal,
                  latest_sensor, kind, kind_percent, unwatched, identity, looks, along, across,
                  line_of_sight_deg, distance_squared, gate_widening, manoeuvre_noise_mps2, flags,
                  extras);
RADARTRACK_SCHEMA(GateBound, opens_s_, time_s_, position_m_, vx_mps_, vy_mps_, sigma_m_, sigma_mps_,
                  sigma_mps2_, sudden_variance_, noise_variance_, top_speed_mps_, sensor_,
                  has_height_, kind_);

template <>
struct Schema<TrackTable> {
  static void Fields(auto& field, auto& table) {
    RADARTRACK_FIELDS(table, tracks_, candidacies_, bounds_, due_s_, circle_x_m_, circle_y_m_,
                      circle_radius_m_, free_);
    if constexpr (kReading<decltype(field)>) {
      table.candidacies_.resize(table.slots());
      table.keys_ = {};
      table.keys_.Grow(table.slots());
      for (Slot slot = 0; slot < table.slots(); ++slot) {
        if (!table[slot].alive()) continue;
        table.SetKey(slot);
        table.bounds_.at(slot).height_m_ = table[slot].height().height_m();
      }
    }
  }
};

}  // namespace radartrack
