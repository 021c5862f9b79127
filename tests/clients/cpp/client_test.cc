#include "radartrack/clients/cpp/client.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <csignal>
#include <future>

#include "radartrack/tests/clients/cpp/scene_fixture.h"

namespace radartrack::client {
namespace {

using enum Error::Code;

TEST(Client, ManagesScenes) {
  const ServedScene scene;
  const Client& client = scene.client();
  EXPECT_EQ(client.CreateScene("sea", StaringScene()).config, StaringScene());
  EXPECT_THAT([&] { client.CreateScene("sea"); }, FailsWith(kAlreadyExists));
  EXPECT_THAT([&] { client.CreateScene("\xff"); }, FailsWith(kInvalidArgument));
  EXPECT_EQ(client.ListScenes().at(1).name, "sea");
  client.DeleteScene("sea");
  EXPECT_THAT([&] { client.GetScene("sea"); }, FailsWith(kNotFound));
}

TEST(Client, GetsAPictureThatSpansPagesAndSnapshotParts) {
  const ServedScene scene;
  scene.Send(Traffic(0, 6, 4500));
  const std::vector<TrackUpdate> tracks = scene.client().ListTracks();
  EXPECT_EQ(tracks.size(), 4500);

  int parts = 0;
  const Subscriber subscriber(scene.client(), {.on_changes = [&](const Changes&) { ++parts; }});
  subscriber.CatchUp();
  EXPECT_GT(parts, 1);
  EXPECT_TRUE(subscriber.Picture() == tracks);
}

TEST(Client, NamesAServerThatIsGoneAndFindsItAgain) {
  ServedScene scene;
  scene.server().Stop(SIGKILL);
  const auto check = [&] { scene.client().CheckHealth(); };
  EXPECT_THAT(check, FailsWith(kUnavailable));
  EXPECT_THAT(check, testing::ThrowsMessage<Error>(testing::HasSubstr(scene.server().address())));
  scene.Restart();
  EXPECT_NO_THROW(check());
}

TEST(Client, ConnectsASecondTimeBeforeACallFails) {
  using boost::asio::ip::tcp;
  boost::asio::io_context io;
  tcp::acceptor listener(io, {boost::asio::ip::address_v4::loopback(), 0});
  int dropped = 0;
  const auto drop = [&](boost::system::error_code, tcp::socket) { ++dropped; };
  listener.async_accept(drop);
  listener.async_accept(drop);
  auto listening = std::async(std::launch::async, [&] { io.run_for(test::kPatience); });

  const Client client("127.0.0.1:" + std::to_string(listener.local_endpoint().port()));
  EXPECT_THAT([&] { client.ListScenes(); }, FailsWith(kUnavailable));
  listening.get();
  EXPECT_EQ(dropped, 2);
}

TEST(Client, GivesUpOnAServerThatHangs) {
  ServedScene scene;
  scene.server().Signal(SIGSTOP);
  const Client client(scene.server().address(), {.call_timeout = std::chrono::milliseconds(200)});
  EXPECT_THAT(
      [&] {
        while (true) client.ListScenes();
      },
      FailsWith(kDeadlineExceeded));
}

TEST(Client, RefusesCredentialsThatGrpcCannotSend) {
  EXPECT_THAT([] { Client("127.0.0.1:0", {.token = "two\nlines"}); }, FailsWith(kInvalidArgument));
  EXPECT_THAT([] { Client("127.0.0.1:0", {.tls = TlsOptions{.private_key = "key"}}); },
              FailsWith(kInvalidArgument));
}

}  // namespace
}  // namespace radartrack::client
