#pragma once

#include <chrono>
#include <optional>

#include "radartrack/core/formats/asterix/message.h"
#include "radartrack/core/formats/asterix/timing/beam.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// A time that is believed, and when the message that bore it arrived.
struct Anchor {
  double time_s = 0;
  std::optional<Arrival> arrival;
};

// What Clock remembers of one sensor.
struct SensorClock {
  std::optional<Anchor> anchor;
  std::optional<double> suspect_s;  // A time far from the anchor. A second one confirms the jump.
  bool has_time_of_day = false;
  bool waited_in_vain = false;  // For a time of day.
  Beam beam;
};

// Puts the stamps of all the sensors in a log or feed on one line that never wraps.
//
// A stamp gives the time within a day, or within 512 s. The rest is chosen to be nearest to the
// sensor's previous time, so late reports fall on the right side of a wrap. Arrival times only
// supply the date, measure gaps, and stand in for stamps that are missing.
class Clock {
 public:
  // `report` hears of assumptions, and must outlive the clock.
  Clock(std::optional<std::chrono::sys_days> date, const ReadReport& report);

  // Whether `message` could be timed better with its sensor's next time of day.
  bool WantsTimeOfDay(const SensorClock& sensor, const Message& message) const;
  // Sets `sensor` by a `later` message that has a time of day, which may be another sensor's.
  void Foresee(SensorClock& sensor, const Message& later);

  // The time of `message`, or nothing if no clock at all is known.
  std::optional<double> Resolve(SensorClock& sensor, const Message& message);

  bool started() const { return latest_.has_value(); }

 private:
  double ResolveTimeOfDay(SensorClock& sensor, const Message& message);
  double ResolveTruncated(SensorClock& sensor, const Message& message);
  std::optional<double> ResolveUnstamped(SensorClock& sensor, const Message& message);
  void Believe(SensorClock& sensor, double time_s, const Message& message);
  double PlaceOnDay(const SensorClock& sensor, const Message& message) const;
  double Now(const Message& message) const;

  double first_midnight_s_ = 0;
  bool date_given_;
  const ReadReport& report_;
  std::optional<Anchor> latest_;  // Of any sensor.
};

}  // namespace radartrack::asterix
