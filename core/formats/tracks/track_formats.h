#pragma once

#include "radartrack/core/formats/tracks/track_writer.h"
#include "radartrack/core/geometry/plane.h"

// What MakeTrackWriter chooses from, and what the formats share.
namespace radartrack {

std::unique_ptr<TrackWriter> MakeTrackCsvWriter(std::ostream& stream);
std::unique_ptr<TrackWriter> MakeTrackJsonLinesWriter(std::ostream& stream);
std::unique_ptr<TrackWriter> MakeTrackGeoJsonWriter(std::ostream& stream,
                                                    std::function<void(std::string_view)> warn);

inline constexpr int kMetreDecimals = 3;
inline constexpr int kLatitudeDecimals = 8;  // About a millimetre.
inline constexpr int kCourseDecimals = 2;

// Keeps at least four digits of a variance, from square millimetres up.
inline int VarianceDecimals(double variance) { return variance < 1e-2 ? 9 : variance < 10 ? 6 : 3; }

inline double GroundSpeedMps(const TrackUpdate& update) {
  return update.geodetic ? update.geodetic->speed_mps : Length(Horizontal(update.velocity_mps));
}

// From true north where the frame is placed on the Earth, and otherwise from the frame's y axis.
// It never rounds up to 360.
inline double CourseDeg(const TrackUpdate& update) {
  const double course_deg =
      update.geodetic ? update.geodetic->course_deg : AzimuthDeg(Horizontal(update.velocity_mps));
  return course_deg >= 359.995 ? 0 : course_deg;
}

}  // namespace radartrack
