// Tracks one target in this process, with radartrack::core alone.
#include <iostream>

#include "radartrack/core/tracking/tracker.h"

int main() try {
  const auto print = [](const radartrack::TrackUpdate& track) {
    std::cout << "track " << track.track_id << " is at x = " << track.position_m.x << " m\n";
  };
  radartrack::Tracker tracker({}, {.on_update = print});
  for (int second = 0; second < 20; ++second) {
    tracker.Add(radartrack::Plot{.time_s = 1.0 * second,
                                 .position = radartrack::CartesianPosition{100.0 * second, 50000}});
  }
  tracker.Add(radartrack::EndOfLog{});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
