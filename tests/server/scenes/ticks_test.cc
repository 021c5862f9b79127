#include <gtest/gtest.h>

#include "radartrack/server/scenes/ticks/backlog_hold.h"
#include "radartrack/server/scenes/ticks/idle_clock.h"
#include "radartrack/server/scenes/ticks/ticker.h"

namespace radartrack::test {
namespace {

using namespace std::chrono_literals;

TEST(TickPace, IsOnceAScanWhileTracksCoastAndSeldomOnceTheyAreLost) {
  SceneStatus status{.options = {.max_lost_s = 40},
                     .counters = {.tracks_coasting = 1},
                     .sensors = {{.config = {.scan_period_s = 1}, .state = SensorState::kSilent}}};
  EXPECT_EQ(server::PauseBetweenTicks(status), 1s);
  status.counters = {.tracks_lost = 1};
  EXPECT_EQ(server::PauseBetweenTicks(status), 10s);
}

class IdleClockTest : public testing::Test {
 protected:
  std::optional<double> TickAt(std::chrono::milliseconds elapsed) {
    const auto tick = clock_.Poll(start_ + elapsed, status_);
    return tick ? std::optional(tick->time_s) : std::nullopt;
  }

  const server::IdleClock::Time start_{1h};
  SceneStatus status_{.time_s = 100,
                      .options = {.reorder_window_s = 0.5},
                      .sensors = {{.state = SensorState::kActive}}};
  server::IdleClock clock_;
};

TEST_F(IdleClockTest, TrailsTheWallClockByTheWindowAndASecond) {
  clock_.Hear(start_, {}, status_);
  EXPECT_EQ(TickAt(1400ms), std::nullopt);
  EXPECT_EQ(TickAt(1500ms), 100);
  EXPECT_EQ(TickAt(11500ms), 110);
}

TEST_F(IdleClockTest, AllowsForAProducerThatSendsWholeTurns) {
  status_.sensors[0].config = {.rotating = true, .scan_period_s = 12};
  clock_.Hear(start_, {}, status_);
  EXPECT_EQ(TickAt(13s), std::nullopt);
  EXPECT_EQ(TickAt(14500ms), 101);
}

TEST_F(IdleClockTest, AllowsForAProducerThatSendsSeldom) {
  clock_.Hear(start_ - 8s, {}, status_);
  clock_.Hear(start_, {}, status_);
  EXPECT_EQ(TickAt(9s), std::nullopt);
  EXPECT_EQ(TickAt(9500ms), 100);
}

TEST_F(IdleClockTest, StopsOnceNothingIsLeftToEnd) {
  clock_.Hear(start_, {}, status_);
  status_.sensors[0].state = SensorState::kSilent;
  EXPECT_EQ(TickAt(1min), std::nullopt);
}

TEST_F(IdleClockTest, WaitsAsLongAsTheSceneSaysAndPromisesNothing) {
  status_.sensors[0].config = {.rotating = true, .scan_period_s = 12};
  status_.options.tick_after_s = 0.25;
  clock_.Hear(start_, {}, status_);
  EXPECT_EQ(TickAt(200ms), std::nullopt);
  EXPECT_EQ(clock_.Poll(start_ + 1250ms, status_), ClockTick(101, "", ClockTick::Kind::kIdle));
}

TEST_F(IdleClockTest, RunsOnFromWhereASensorThatTrailsHasGot) {
  status_.wait_s = 4;
  clock_.Hear(start_, {}, status_);
  EXPECT_EQ(clock_.Poll(start_ + 2500ms, status_), ClockTick(97, "", ClockTick::Kind::kIdle));
}

TEST(BacklogHold, LastsFromTheFirstProducersReturn) {
  const server::BacklogHold::Time start(1h);
  server::BacklogHold hold;
  hold.NoteOutage(start);
  EXPECT_TRUE(hold.owed() && !hold.held());
  EXPECT_EQ(hold.until(), start + 15s);
  hold.Pay(start + 9s);
  hold.Pay(start + 10s);
  EXPECT_TRUE(hold.held() && !hold.owed());
  EXPECT_EQ(hold.until(), start + 24s);
}

TEST(BacklogHold, EndsEvenIfTheServerStaysBehind) {
  const server::BacklogHold::Time start(1h);
  server::BacklogHold hold;
  for (auto now = start; now < start + 5min; now += 1s) {
    hold.NotePushBack(now);
    hold.Pay(now);
  }
  EXPECT_EQ(hold.until(), start + 1min);
}

TEST(BacklogHold, EndsOneThatItDidNotBegin) {
  const server::BacklogHold::Time start(1h);
  server::BacklogHold hold;
  hold.Follow(start, true);
  hold.Follow(start + 5s, true);
  EXPECT_TRUE(hold.held());
  EXPECT_EQ(hold.until(), start + 15s);
}

}  // namespace
}  // namespace radartrack::test
