#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/internal/filter/alpha_beta_gamma.h"
#include "radartrack/core/tracking/internal/filter/height_filter.h"
#include "radartrack/core/tracking/internal/filter/radial_speed.h"
#include "radartrack/core/tracking/internal/sensors/identity.h"
#include "radartrack/core/tracking/internal/support/prefetch.h"
#include "radartrack/core/tracking/internal/tracks/echo.h"
#include "radartrack/core/tracking/internal/tracks/existence.h"
#include "radartrack/core/tracking/internal/tracks/looks.h"
#include "radartrack/core/tracking/internal/tracks/report_history.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// How much faster than the stated top speed a target may seem to be.
inline constexpr double kTopSpeedMargin = 1.1;

// The share of new targets that are faster than their sensor's usual class. Their speeds are spread
// evenly over a span of logarithms.
inline constexpr double kOutrunningShare = 0.01;
inline constexpr double kOutrunningSpan = 4;

// Doppler folds, so a range rate outside the gate weighs heavily against a plot but is no veto.
inline constexpr double kFoldedRangeRate = 0.002;

// The kinds of source whose latest plots a track remembers: radar, and then each PlotSource that
// has no scan.
inline constexpr std::size_t kSourceKinds = 5;

// How well a plot inside a track's gate fits it.
struct Fit {
  // The plot's density from this target, with what its range rate, height and codes add.
  float likelihood_per_m2 = 0;
  bool range_rate_in_gate = false;
  bool outruns = false;  // It is a second plot, and its target is faster than the track's class.
};

// All that is known of one target. Its filters stand at the time of its latest plot, unless it is
// at rest.
//
// Its members are ordered to fill seven cache lines.
struct alignas(kCacheLineBytes) Track {
  // Starts afresh from a first plot.
  void Start(const Measurement& plot, Motion usual, const Settings& settings);

  const TrackModel& Model(const Settings& settings) const { return settings.Of(kind); }
  bool alive() const { return status != TrackStatus::kDeleted; }
  bool established() const { return status != TrackStatus::kTentative; }

  const HeightFilter& height() const { return (extras ? *extras : kNoExtras).height; }
  // Null for a kind of target that is a point.
  Echo* echo() const { return extras ? extras->echo.get() : nullptr; }
  Echo& EnsureEcho();
  ReportHistory& EnsureReports();
  double PlotsALook() const {
    return echo() != nullptr ? std::max(1.0, echo()->plots_a_look()) : 1;
  }
  bool AtRest() const { return echo() != nullptr && echo()->rest.held; }
  // The time of its latest plot.
  double seen_s() const { return AtRest() ? echo()->rest.seen_s : horizontal.time_s; }
  // Whether it is at rest, and has had no plot for most of the life of a younger track.
  bool RestsSince(const Track& young) const {
    return AtRest() && 2 * seen_s() < young.born_s + young.horizontal.time_s;
  }
  std::uint32_t CloudLooks() const { return echo() != nullptr ? echo()->cloud.looks() : 0; }
  std::uint32_t mmsi() const { return (extras ? *extras : kNoExtras).mmsi; }
  const std::string& name() const { return (extras ? *extras : kNoExtras).name; }
  // Null, unless it has taken a report.
  ReportHistory* reports() const { return extras ? extras->reports.get() : nullptr; }
  // Whether its target's own reports keep it on the picture.
  bool Reporting(double now_s) const {
    return reports() != nullptr && now_s < reports()->heard_s + reports()->silent_s;
  }
  const std::string& callsign() const { return (extras ? *extras : kNoExtras).callsign; }

  // The plot as the horizontal filter takes it, to give a GateStatistics or a Correction.
  Observation<double> ObservationOf(const Measurement& plot, const Settings& settings) const;
  RadialSpeed RadialSpeedOf(const Measurement& plot) const;
  // Nothing, if the plot is outside the gate.
  std::optional<Fit> Gate(const Measurement& plot, const GateStatistics<double>& statistics,
                          const Settings& settings) const;
  void Update(const Measurement& plot, const Fit& fit, const Correction<double>& correction,
              const Settings& settings);

  // Corrects the filter by a velocity that came with its latest plot.
  void TakeVelocity(Vector2 velocity_mps, double sigma_mps, const Settings& settings);
  // Notes the kind of source that a plot is from, before the plot updates the track.
  void NoteSource(const Measurement& plot, bool scans);
  // Takes the names and the sources of another track of the same target, where it has none.
  void Inherit(Track& other);

  HorizontalFilter horizontal;
  Existence existence;
  std::uint64_t id = 0;
  double born_s = 0;
  std::uint32_t hits = 0;
  std::uint32_t misses = 0;  // Since the latest hit.
  std::uint32_t looks_taken = 0;
  TrackStatus status = TrackStatus::kDeleted;
  std::uint16_t latest_sensor = 0;
  Motion kind = Motion::kAir;     // Its likeliest class.
  std::uint8_t kind_percent = 0;  // The probability of that. Zero, until it has been weighed.
  bool unwatched = false;         // Its sensor has been silent since its latest plot.
  TargetFlags flags;              // Of the latest plot.

  // Most radars give none of these, so only the tracks that need them pay for them.
  struct Extras {
    HeightFilter height;
    std::string callsign;
    std::uint32_t mmsi = Codes::kNone;
    std::unique_ptr<Echo> echo;
    std::string name;
    std::unique_ptr<ReportHistory> reports;
    // When each kind of source last saw it. It is empty while only radars have.
    std::vector<double> seen_s;
  };
  std::unique_ptr<Extras> extras;

  Looks looks;
  Identity identity;

  // Of the latest plot, for TrackHealth.
  AxisRecord<float> along;
  AxisRecord<float> across;
  float line_of_sight_deg = 0;
  float distance_squared = 0;
  float gate_widening = 1;
  float manoeuvre_noise_mps2 = 0;

 private:
  static const Extras kNoExtras;

  Extras& EnsureExtras();

  // The density of a lost track's plot. Nothing, if its target could not have got there.
  std::optional<double> ReturnDensity(const Measurement& plot,
                                      const GateStatistics<double>& statistics,
                                      const Settings& settings) const;
  // The density of a second plot that is beyond the gate. Nothing, if no target is so fast.
  std::optional<double> OutrunDensity(const Measurement& plot, const Settings& settings) const;
  bool WithinTopSpeed(const Measurement& plot, const Settings& settings) const;
  void TakeExtras(const Measurement& plot, const Settings& settings);
  Vector2 SlantShift(const Measurement& plot, const Settings& settings) const;
};
static_assert(sizeof(Track) <= 7 * kCacheLineBytes);

// Of two tracks of one target, the senior goes on: the one on the picture, or else the older.
inline bool SeniorTo(const Track& a, const Track& b) {
  return a.established() != b.established() ? a.established() : a.id < b.id;
}

}  // namespace radartrack
