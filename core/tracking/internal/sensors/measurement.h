#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

#include "radartrack/core/geometry/plane.h"
#include "radartrack/core/tracking/internal/sensors/identity.h"
#include "radartrack/core/tracking/internal/support/schema.h"
#include "radartrack/core/tracking/plot.h"

namespace radartrack {

// Which settings a measurement's noise came from.
enum class NoiseFrom : std::uint8_t { kPlot, kPolar, kPosition };

// An outlier usually has this much more of its own noise, as a variance. Tuned.
inline constexpr std::uint8_t kOutlierVariance = 2;

// What few plots have, and so is kept apart from their measurements.
struct Particulars {
  std::string callsign;
  std::string name;
  std::optional<Vector2> velocity_mps;  // As it was reported, in the network's frame.

  bool operator==(const Particulars&) const = default;
};

// A plot in its network's frame, with its noise. Thousands wait in the reorder window, so what
// needs no more precision is a float, and a variance of zero stands for "not measured".
struct Measurement {
  // With `= default`, GCC clears all of it by a string instruction, which is slow to start.
  Measurement() {}
  double time_s = 0;
  std::uint64_t number = 0;
  Vector2 position_m;
  Vector2 line_of_sight;  // The unit vector from the sensor.
  float along_variance_m2 = 0;
  float across_variance_m2 = 0;
  float azimuth_deg = 0;
  float ground_range_m = 0;

  float height_m = 0;  // If not measured, the sensor's own.
  float height_variance_m2 = 0;
  // What is needed to redo the slant correction for another height. The range is zero where the
  // position does not rest on an assumed or reported height.
  float slant_range_m = 0;
  float sensor_height_m = 0;

  float range_rate_mps = 0;  // With the sensor's own motion taken out.
  float range_rate_variance = 0;
  float range_rate_fold_mps = 0;  // Zero, if it does not fold.

  Codes codes;
  std::uint32_t mmsi = Codes::kNone;
  TargetFlags flags;
  PlotSource source = PlotSource::kUnknown;
  bool has_altitude = false;  // `height_m` was reported as such.
  NoiseFrom noise_from = NoiseFrom::kPlot;

  bool noise_is_guess = false;     // Neither it nor its sensor states one.
  bool filters_range_rate = true;  // If not, its range rate serves only to compare it with others.
  std::uint8_t outlier_variance = kOutlierVariance;
  std::uint16_t sensor = 0;      // Its index in the network.
  std::uint32_t plot_count = 1;  // It is the mean of this many plots. Zero, once it is in a group.
  // Null for none. It is borrowed, so that a measurement can be moved as plain bytes.
  const Particulars* particulars = nullptr;

  bool has_height() const { return height_variance_m2 > 0; }
  bool has_range_rate() const { return range_rate_variance > 0; }
  std::optional<Vector2> velocity_mps() const {
    return particulars != nullptr ? particulars->velocity_mps : std::nullopt;
  }
  bool updates_speed() const { return has_range_rate() && filters_range_rate; }

  Covariance2 Noise() const {
    return Covariance2::FromAxes(line_of_sight, along_variance_m2, across_variance_m2);
  }

  Vector2 ShiftToSlantRange() const {
    const double ground_m2 = Square(slant_range_m) - Square(height_m - sensor_height_m);
    return (slant_range_m - std::sqrt(Max(0.0, ground_m2))) * line_of_sight;
  }
  // How far the plot would move if its target were at `other_height_m`.
  Vector2 ShiftForHeight(double other_height_m) const {
    const auto ground_m = [this](double at_m) {
      return std::sqrt(std::fmax(0.0, Square(slant_range_m) - Square(at_m - sensor_height_m)));
    };
    return (ground_m(other_height_m) - ground_m(height_m)) * line_of_sight;
  }
};

static_assert(sizeof(Measurement) <= 128);

// A measurement with its own copy of its particulars.
class KeptMeasurement {
 public:
  KeptMeasurement() = default;
  explicit KeptMeasurement(const Measurement& plot)
      : plot_(plot),
        particulars_(plot.particulars != nullptr ? *plot.particulars : Particulars()) {}

  double time_s() const { return plot_.time_s; }
  void Retime(double by_s) { plot_.time_s -= by_s; }
  Measurement View() const {
    Measurement plot = plot_;
    plot.particulars = particulars_ == Particulars() ? nullptr : &particulars_;
    return plot;
  }

 private:
  friend struct Schema<KeptMeasurement>;

  Measurement plot_;
  Particulars particulars_;
};

}  // namespace radartrack
