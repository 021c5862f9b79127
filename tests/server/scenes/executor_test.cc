#include "radartrack/server/scenes/executor.h"

#include <gtest/gtest.h>

#include <optional>
#include <thread>

namespace radartrack::server {
namespace {

std::thread::id ThreadOf(Strand& strand) {
  std::thread::id id;
  strand.Call([&] { id = std::this_thread::get_id(); });
  return id;
}

TEST(Strand, HasAThreadToItselfAndLeavesItToTheNext) {
  ThreadPool pool(1);
  std::optional<Strand> first(pool);
  Strand second(pool);
  const std::thread::id id = ThreadOf(*first);
  EXPECT_NE(ThreadOf(second), id);
  first.reset();
  Strand third(pool);
  EXPECT_EQ(ThreadOf(third), id);
}

TEST(Strand, RepeatsOnItsThreadAndThePoolWaitsForTheEnd) {
  int runs = 0;
  {
    ThreadPool pool(2);
    Strand strand(pool);
    strand.Repeat(std::chrono::milliseconds(1), [&runs, id = ThreadOf(strand)] {
      EXPECT_EQ(std::this_thread::get_id(), id);
      return ++runs < 10;
    });
  }
  EXPECT_EQ(runs, 10);
}

}  // namespace
}  // namespace radartrack::server
