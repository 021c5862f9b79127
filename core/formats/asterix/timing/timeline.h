#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "radartrack/core/formats/asterix/message.h"
#include "radartrack/core/formats/asterix/sensor_names.h"
#include "radartrack/core/formats/asterix/timing/clock.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// A queue that takes messages and gives the tracker's inputs, timed and in the same order.
//
// A message whose time is in doubt, such as a CAT001 plot before the first CAT002 message, holds
// up the queue until its sensor states the time of day, or a bounded wait is over.
class Timeline {
 public:
  // `report` must outlive the timeline.
  Timeline(std::optional<std::chrono::sys_days> date, ReadReport& report,
           std::shared_ptr<SensorNames> names = {});

  // The reference lasts until the next call.
  Message& Append() { return queue_.emplace_back(); }
  // Takes back the last `count` messages, which were appended since the last call of Next.
  void Retract(std::size_t count) { queue_.resize(queue_.size() - count); }
  // From now on nothing waits: the log has ended, or the feed is live.
  void StopWaiting() { may_wait_ = false; }

  // False if no input is ready.
  bool Next(Input& input);

 private:
  struct Sensor {
    std::string id;
    SensorClock clock;
    double site_height_m = 0;
    bool warned_of_no_time = false;
    bool plain_id = true;
  };

  Sensor& SensorOf(const Message& message);
  bool MustWait(Sensor& sensor);
  void AccountForNoTime(Sensor& sensor, bool timed);

  ReadReport& report_;
  Clock clock_;
  std::shared_ptr<SensorNames> names_;
  std::unordered_map<std::uint32_t, Sensor> sensors_;  // By kind and source.
  std::vector<Message> queue_;
  std::size_t head_ = 0;
  std::size_t searched_ = 0;  // Messages after the head that have no time of day for it.
  bool may_wait_ = true;
};

}  // namespace radartrack::asterix
