#include "radartrack/server/scenes/ticks/backlog_hold.h"

#include <algorithm>

namespace radartrack::server {
namespace {

// Our clients try again every 2 s. This allows for others, and for a backlog's way over the link.
constexpr std::chrono::seconds kOutageHold{15};
// A producer that was only pushed back is still connected.
constexpr std::chrono::seconds kPushBackHold{3};
// A server that stays behind must not wait for ever for a sensor that has stopped.
constexpr std::chrono::seconds kLongestPushBackHold{60};

}  // namespace

void BacklogHold::NoteOutage(Time now) { Owe(now, kOutageHold); }

void BacklogHold::NotePushBack(Time now) {
  if (!since_ || now + kPushBackHold <= *since_ + kLongestPushBackHold) Owe(now, kPushBackHold);
}

// The length counts again from the first producer's return, as the way may have been shut till
// then.
void BacklogHold::Pay(Time now) {
  if (!owed_) return;
  until_ = std::max(until_, now + *owed_);
  since_ = since_.value_or(now);
  owed_.reset();
}

void BacklogHold::Follow(Time now, bool held) {
  if (!held) return since_.reset();
  if (since_) return;
  since_ = now;
  until_ = std::max(until_, now + kOutageHold);
}

void BacklogHold::Owe(Time now, Time::duration length) {
  owed_ = std::max(owed_.value_or(length), length);
  until_ = std::max(until_, now + length);
}

}  // namespace radartrack::server
