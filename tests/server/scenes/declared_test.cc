#include "radartrack/server/scenes/limits.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

TEST(DeclaredScenes, MeetTheChecksThatCreatedOnesDo) {
  using enum server::Refusal::Kind;
  EXPECT_THAT(
      [] {
        LoneScenes({.declared = {{std::string(65, 'x'), {}}}});
      },
      IsRefused(kInvalid, ""));
  LoneOptions crowded;
  for (std::size_t i = 0; i < server::kMaxScenes; ++i) crowded.declared[std::to_string(i)];
  EXPECT_THAT([&] { const LoneScenes scenes(crowded); }, IsRefused(kLimit, "scenes is reached"));
}

}  // namespace
}  // namespace radartrack::test
