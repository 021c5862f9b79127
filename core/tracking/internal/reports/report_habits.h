#pragma once

#include "radartrack/core/tracking/internal/sensors/sensor.h"
#include "radartrack/core/tracking/internal/tracks/track.h"

// What a target's reports show of how it reports: how often, how well timed, and how truthfully.
namespace radartrack {

// Notes a report, be it a fix or a repeat, and sets how long the track waits for the next.
void NoteHeard(ReportHistory& history, const Track& track, const Measurement& report,
               const Sensor& sensor);

// Learns the errors in the reports' times and positions from a fix that has yet to update the
// track. `report` has its sensor's noise alone.
void LearnErrors(ReportHistory& history, const Track& track, const Measurement& report,
                 Sensor& sensor, const Settings& settings);

// Notes a report that no track with its address explains. Many such near the track show that its
// reports are noisier than was thought.
void NoteWild(ReportHistory& history, const Track& track, const Measurement& report);

// Sets a fix's reported velocity against the way that the target has really come. Returns whether
// that velocity is to be used.
bool CheckVelocity(ReportHistory& history, const Measurement& report, Sensor& sensor);

// Notes a fix that has just updated the track.
void NoteFix(ReportHistory& history, const Track& track, const Measurement& report);

// The longest that AIS lets a ship wait between two reports. Zero for any other target.
double NominalIntervalS(const Track& track);

}  // namespace radartrack
