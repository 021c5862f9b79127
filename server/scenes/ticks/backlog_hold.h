#pragma once

#include <chrono>
#include <optional>

namespace radartrack::server {

// When a live scene begins and ends a hold, in which its tracker waits for every sensor that was
// live. A producer that the server was not reading is not idle (the trap of Apache Flink's
// FLIP-471): it has a backlog, which may come after another producer's.
//
// A hold begins only when live input comes, so a scene that hears nothing stores nothing.
class BacklogHold {
 public:
  using Time = std::chrono::steady_clock::time_point;

  // The server has just restarted, stood still or failed to store input.
  void NoteOutage(Time now);
  // The server is behind with its input, and so reads some producers later than others.
  void NotePushBack(Time now);

  // Whether a hold must begin, or go on, before more live input is applied.
  bool owed() const { return owed_.has_value(); }
  // Live input is about to be applied, under a hold if one was owed.
  void Pay(Time now);
  // The scene's time has run on, or it is not live, so nothing is owed.
  void Forgive() { owed_.reset(); }
  // Follows the tracker, whose hold may date from before a restart, or come from a producer.
  void Follow(Time now, bool held);

  // Until then the server neither releases a hold nor runs the time on.
  Time until() const { return until_; }
  bool held() const { return since_.has_value(); }

 private:
  void Owe(Time now, Time::duration length);

  std::optional<Time::duration> owed_;
  std::optional<Time> since_;
  Time until_;
};

}  // namespace radartrack::server
