#include "radartrack/server/scenes/ticks/ticker.h"

#include <algorithm>

namespace radartrack::server {
namespace {

constexpr double kShortestTickPauseS = 0.2;
constexpr double kLongestCoastingPauseS = 2;
constexpr double kLongestLostPauseS = 15;
// A lost track is in nobody's picture, so it may be deleted this part of `max_lost_s` late.
constexpr double kLostLateness = 0.25;
constexpr std::chrono::milliseconds kShortestAlarm{50};
// A stream is read only so far ahead of its answers, so a slow answer stops it as a full queue
// does.
constexpr std::chrono::seconds kLongestFairWait{1};

// A source that sends only nonsense is as good as silent. Late plots do count: their producer may
// be going on from an old clock, which more ticks would leave ever further behind.
bool ShowsLife(const Batch& batch, const v1::IngestResponse& acknowledgement) {
  const auto& rejections = acknowledgement.rejections();
  return std::ssize(batch.inputs) > rejections.size() ||
         std::ranges::any_of(rejections, [](const v1::Rejection& rejection) {
           return rejection.cause() == v1::REJECTION_CAUSE_LATE;
         });
}

}  // namespace

std::chrono::steady_clock::duration PauseBetweenTicks(const SceneStatus& status) {
  const SceneCounters& now = status.counters;
  bool only_lost = now.tracks_tentative + now.tracks_confirmed + now.tracks_coasting == 0;
  double pause_s = kLongestCoastingPauseS;
  for (const SensorStatus& sensor : status.sensors) {
    if (sensor.state == SensorState::kWaiting) continue;
    only_lost = only_lost && sensor.state == SensorState::kSilent;
    pause_s = std::min(pause_s, sensor.config.scan_period_s.value_or(1));
  }
  if (only_lost) {
    pause_s = std::min(kLongestLostPauseS, kLostLateness * status.options.max_lost_s.value_or(0));
  }
  return std::chrono::ceil<std::chrono::steady_clock::duration>(
      std::chrono::duration<double>(std::max(pause_s, kShortestTickPauseS)));
}

void Ticker::Resume(const SceneState& state) {
  if (state.live()) idle_clock_.Hear(Time::clock::now(), {}, status_);
  hold_.Follow(Time::clock::now(), state.held());
  ExcuseSilence(state);
}

void Ticker::Reset() {
  idle_clock_.Stop();
  hold_ = {};
}

void Ticker::HoldIfOwed(const SceneState& state, Time arrival, bool queue_full) {
  const Time now = Time::clock::now();
  ExcuseStall(state, now);
  const bool behind = queue_full || now - arrival > kLongestFairWait;
  if (behind && state.live() && status_.sensors.size() > 1) hold_.NotePushBack(now);
  if (hold_.owed() && !state.held()) Mark(ClockTick::Kind::kHold);
  hold_.Pay(now);
}

void Ticker::Hear(const SceneState& state, const Batch& batch,
                  const v1::IngestResponse& acknowledgement, Time now) {
  if (!state.live()) {
    idle_clock_.Stop();
    hold_.Forgive();
  } else if (ShowsLife(batch, acknowledgement)) {
    idle_clock_.Hear(now, batch.inputs, status_);
    not_before_ = std::min(not_before_, now);
  }
  // A replayed recording holds the ticks that release its holds, so the server adds none.
  if (!batch.recorded) hold_.Follow(now, state.held());
}

void Ticker::ExcuseSilence(const SceneState& state) {
  if (state.live() || state.held()) hold_.NoteOutage(Time::clock::now());
}

std::optional<Ticker::Time> Ticker::NextDue() const {
  const auto due = hold_.held() ? hold_.until() : idle_clock_.NextDue(status_);
  if (!due) return std::nullopt;
  return std::max({*due, hold_.until(), not_before_});
}

void Ticker::TickIfDue(const SceneState& state) {
  const Time now = Time::clock::now();
  if (now < not_before_) return;
  not_before_ = now + kShortestAlarm;
  ExcuseStall(state, now);
  if (now < hold_.until()) return;
  try {
    if (hold_.held()) {
      Mark(ClockTick::Kind::kRelease);
      hold_.Follow(now, false);
    } else if (const auto tick = idle_clock_.Poll(now, status_)) {
      apply_(*tick);
      hold_.Forgive();
      not_before_ = now + PauseBetweenTicks(status_);
    }
  } catch (const Refusal&) {
    ExcuseSilence(state);
  }
}

// The tracker ignores the time of a hold or a release, but cutting or playing a recording needs it.
void Ticker::Mark(ClockTick::Kind kind) {
  apply_({.time_s = status_.time_s.value_or(0), .kind = kind});
}

void Ticker::ExcuseStall(const SceneState& state, Time now) {
  if (stalls_.StalledSince(std::exchange(stalls_seen_to_, now), now)) ExcuseSilence(state);
}

}  // namespace radartrack::server
