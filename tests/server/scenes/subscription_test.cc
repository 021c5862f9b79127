#include <atomic>
#include <thread>

#include "radartrack/server/scenes/limits.h"
#include "radartrack/server/scenes/publishing/subscriber.h"
#include "radartrack/tests/server/scenes/harness.h"

namespace radartrack::test {
namespace {

using server::Refusal;

std::vector<TrackUpdate> DeletionsIn(std::vector<TrackUpdate> updates) {
  std::erase_if(updates, [](const auto& update) { return update.status != TrackStatus::kDeleted; });
  return updates;
}

// Its history holds about 2,000 updates for a lossless subscriber, and 500 for others.
class Subscriptions : public testing::Test {
 protected:
  LoneScenes scenes_{{.default_config = GridConfig(), .backlog_mb = 1}};
  server::Scene& scene_ = *scenes_.Find("");
};

TEST_F(Subscriptions, GetWhatAnOfflineTrackerGives) {
  Watcher plain(scene_, {.lossless = true});
  Watcher all(scene_, {.filter = {.include_tentative = true}, .lossless = true});
  SendFrames(scene_, 0, 50);
  plain.Read();
  all.Read();
  EXPECT_EQ(plain.updates, OfflineUpdates(50));
  EXPECT_EQ(all.updates, OfflineUpdates(50, true));
  EXPECT_EQ(plain.cursor->sequence, all.updates.size());
}

TEST_F(Subscriptions, ShareOneSerialisation) {
  SendFrames(scene_, 0, 10);
  const Watcher first(scene_, {.lossless = true});
  const Watcher second(scene_, {.lossless = true});
  SendFrames(scene_, 10, 11);
  EXPECT_EQ(first.subscription->Next()->encoded_updates.at(0),
            second.subscription->Next()->encoded_updates.at(0));
}

TEST_F(Subscriptions, StartWithASnapshot) {
  SendFrames(scene_, 0, 50);
  const Watcher watcher(scene_);
  EXPECT_EQ(watcher.snapshots, 1);
  EXPECT_EQ(watcher.picture, PictureOf(OfflineUpdates(50)));
  EXPECT_EQ(watcher.updates.size(), watcher.picture.size());
}

TEST_F(Subscriptions, FindInASnapshotTheTracksThatTheHistoryHasDropped) {
  std::vector<TrackUpdate> all;
  Tracker offline(GridConfig(), {[&](const TrackUpdate& update) { all.push_back(update); }});
  for (int second = 0; second < 30; ++second) {
    const std::vector<Input> frame = GridFrame(second < 28 ? 1500 : 1000, second);
    for (const Input& input : frame) offline.Add(input);
    Send(scene_, RecordedBatch(frame));
  }
  EXPECT_EQ(PictureOf(all).size(), 1500);
  EXPECT_TRUE(Watcher(scene_).picture == PictureOf(all));
}

TEST_F(Subscriptions, AreConflatedWhenSlowButMissNoDeletion) {
  Watcher watcher(scene_);
  SendFrames(scene_, 0, 200);
  watcher.Read();
  const std::vector<TrackUpdate> all = OfflineUpdates(200);
  EXPECT_TRUE(watcher.conflated);
  EXPECT_EQ(watcher.snapshots, 1);
  EXPECT_EQ(watcher.picture, PictureOf(all));
  EXPECT_EQ(DeletionsIn(watcher.updates), DeletionsIn(all));
  EXPECT_GE(DeletionsIn(all).size(), 40);
  EXPECT_EQ(scene_.Report().conflations, 1);
}

TEST_F(Subscriptions, AreEndedWhenLosslessAndTooFarBehind) {
  Watcher watcher(scene_, {.lossless = true});
  SendFrames(scene_, 0, 200);
  EXPECT_THAT([&] { watcher.Read(); }, IsRefused(Refusal::Kind::kFellBehind, "fell behind"));
}

TEST_F(Subscriptions, ResumeFromTheirCursor) {
  SendFrames(scene_, 0, 10);
  const auto cursor = Watcher(scene_).cursor;
  SendFrames(scene_, 10, 15);
  const Watcher resumed(scene_, {.lossless = true, .resume_from = cursor});
  std::vector<TrackUpdate> missed = OfflineUpdates(15);
  missed.erase(missed.begin(), missed.begin() + OfflineUpdates(10).size());
  EXPECT_EQ(resumed.snapshots, 0);
  EXPECT_EQ(resumed.updates, missed);

  const server::Cursor inside{cursor->epoch, resumed.cursor->sequence - 3};
  EXPECT_EQ(Watcher(scene_, {.lossless = true, .resume_from = inside}).updates.size(), 3);
}

TEST_F(Subscriptions, GetASnapshotOrEndWhereTheyCannotResume) {
  SendFrames(scene_, 0, 10);
  const server::Cursor old = *Watcher(scene_).cursor;
  SendFrames(scene_, 10, 200);
  const server::Cursor now = *Watcher(scene_).cursor;
  for (const server::Cursor cursor :
       {old, {now.epoch + 1, now.sequence}, {now.epoch, now.sequence + 1}}) {
    const Watcher resumed(scene_, {.resume_from = cursor});
    EXPECT_EQ(resumed.snapshots, 1);
    EXPECT_EQ(resumed.picture, PictureOf(OfflineUpdates(200)));
    const auto resume_lossless = [&] {
      return Watcher(scene_, {.lossless = true, .resume_from = cursor}).left;
    };
    EXPECT_THAT(resume_lossless, IsRefused(Refusal::Kind::kFellBehind, "fell behind"));
  }
}

TEST_F(Subscriptions, HearOfATrackThatLeavesTheRegionEvenWhileAway) {
  const TrackFilter filter{.region = Region{{0, 0}, {6250, 6000}}};
  SendFrames(scene_, 0, 10);
  Watcher staying(scene_, {.filter = filter});
  Watcher away(scene_, {.filter = filter});
  ASSERT_EQ(staying.picture.size(), 1);
  away.subscription.reset();
  SendFrames(scene_, 10, 15);
  away.subscription = scene_.Subscribe({.filter = filter, .resume_from = away.cursor}, [] {});
  for (Watcher* watcher : {&staying, &away}) {
    watcher->Read();
    EXPECT_EQ(watcher->left, 1);
    EXPECT_EQ(watcher->snapshots, 1);
    EXPECT_THAT(watcher->picture, testing::IsEmpty());
  }
}

TEST_F(Subscriptions, FilterByStatusAndId) {
  SendFrames(scene_, 0, 15);
  Watcher confirmed(scene_, {.filter = {.statuses = {TrackStatus::kConfirmed}}});
  const std::uint64_t id = confirmed.picture.begin()->first;
  Watcher one(scene_, {.filter = {.track_ids = {id, 1'000'000}}});
  SendFrames(scene_, 15, 22);
  confirmed.Read();
  one.Read();
  EXPECT_EQ(confirmed.picture.size(), 20);
  EXPECT_EQ(confirmed.left, 10);
  EXPECT_THAT(one.updates, testing::Each(testing::Field(&TrackUpdate::track_id, id)));
  EXPECT_EQ(one.picture.at(id), PictureOf(OfflineUpdates(22)).at(id));
}

TEST_F(Subscriptions, KeepToTheirRate) {
  Watcher never(scene_, {.max_rate_hz = 0.001});
  Watcher soon(scene_, {.max_rate_hz = 10});
  SendFrames(scene_, 0, 15);
  EXPECT_TRUE(Eventually([&] { return soon.Read(), !soon.updates.empty(); }));
  never.Read();
  EXPECT_THAT(never.updates, testing::IsEmpty());
  EXPECT_EQ(soon.updates.size(), 30);
  EXPECT_EQ(soon.picture, PictureOf(OfflineUpdates(15)));
}

TEST_F(Subscriptions, AreRefusedWhenImpossibleOrTooMany) {
  const auto subscribing = [&](const server::SubscriptionOptions& options) {
    return [this, options] { scene_.Subscribe(options, [] {}); };
  };
  EXPECT_THAT(subscribing({.max_rate_hz = NAN}), IsRefused(Refusal::Kind::kInvalid, "max_rate_hz"));
  EXPECT_THAT(subscribing({.max_rate_hz = 1, .lossless = true}),
              IsRefused(Refusal::Kind::kInvalid, "lossless"));
  EXPECT_THAT(subscribing({.filter = {.region = Region{{1, 1}, {0, 0}}}}),
              IsRefused(Refusal::Kind::kInvalid, "region"));
  std::vector<std::unique_ptr<server::Subscription>> held(server::kMaxSceneSubscribers);
  for (auto& subscription : held) subscription = scene_.Subscribe({}, [] {});
  EXPECT_THAT(subscribing({}), IsRefused(Refusal::Kind::kLimit, "1024 subscribers"));
}

TEST_F(Subscriptions, AreWokenAndEndUpRightWhateverTheirPace) {
  const auto truth = PictureOf(OfflineUpdates(300));
  std::atomic<bool> sent = false;
  std::vector<std::jthread> readers;
  for (const double rate_hz : {0.0, 0.0, 50.0}) {
    readers.emplace_back([&, rate_hz] {
      const auto woken = std::make_shared<std::atomic<bool>>(true);
      Watcher watcher(scene_);
      watcher.subscription = scene_.Subscribe({.max_rate_hz = rate_hz}, [woken] { *woken = true; });
      EXPECT_TRUE(Eventually([&] {
        if (woken->exchange(false)) watcher.Read();
        return sent && watcher.picture == truth;
      }));
    });
  }
  SendFrames(scene_, 0, 300);
  sent = true;
}

TEST(Publisher, GivesASnapshotWhenItCannotHoldEveryDeletion) {
  const auto publisher = std::make_shared<server::Publisher>(
      1, 1000, std::make_shared<server::MemoryBudget>(1 << 30), [](auto, const auto&) {});
  server::Subscriber subscriber(publisher, {}, [] {});
  ASSERT_TRUE(subscriber.Next());
  for (std::uint64_t sequence = 0; sequence <= server::Picture::kMaxDeletions;) {
    server::Publication publication;
    while (publication.entries.size() < 1000) {
      ++sequence;
      publication.entries.push_back({{sequence, sequence, {}, TrackStatus::kDeleted, true}});
    }
    publisher->Publish(std::make_shared<server::Publication>(std::move(publication)));
  }
  const auto delivery = subscriber.Next();
  EXPECT_TRUE(delivery->snapshot_start);
  EXPECT_TRUE(delivery->conflated);
}

}  // namespace
}  // namespace radartrack::test
