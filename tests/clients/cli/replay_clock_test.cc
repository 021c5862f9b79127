#include "radartrack/clients/cli/remote/replay_clock.h"

#include <gmock/gmock.h>

#include <cmath>
#include <vector>

namespace radartrack::cli {
namespace {

using testing::ElementsAre;

std::vector<double> Played(std::vector<double> times_s) {
  ReplayClock clock;
  for (double& time_s : times_s) time_s = clock.Advance(time_s);
  return times_s;
}

TEST(ReplayClock, FollowsTheNewestTime) {
  EXPECT_THAT(Played({100, 101, 100.5, 104}), ElementsAre(0, 1, 1, 4));
}

TEST(ReplayClock, DoesNotWaitForAWildTime) {
  for (const double wild_s : {-1e9, 40.0, 160.0, 1e9, std::nan("")}) {
    EXPECT_THAT(Played({100, 101, wild_s, 102, 103}), ElementsAre(0, 1, 1, 2, 3)) << wild_s;
    EXPECT_THAT(Played({wild_s, 100, 101, 102}), ElementsAre(0, 0, 1, 2)) << wild_s;
  }
}

TEST(ReplayClock, WaitsOutAGapOfMinutesButNotOneOfHours) {
  EXPECT_THAT(Played({0, 1, 300, 301, 302}), ElementsAre(0, 1, 1, 300, 302));
  EXPECT_THAT(Played({0, 1, 9000, 9001, 9002}), ElementsAre(0, 1, 1, 1, 3));
}

TEST(ReplayClock, PlaysEachLoopOfALoopedLog) {
  ReplayClock clock;
  double played_s = 0;
  for (int plot = 0; plot < 3 * 6000; ++plot) played_s = clock.Advance(plot % 6000 / 100.0);
  EXPECT_NEAR(played_s, 180, 0.5);
}

}  // namespace
}  // namespace radartrack::cli
