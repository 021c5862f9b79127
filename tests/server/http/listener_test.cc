#include "radartrack/server/http/listener.h"

#include <gmock/gmock.h>

#include <atomic>
#include <list>

#include "radartrack/tests/support/http_client.h"
#include "radartrack/tests/support/process.h"

namespace radartrack::server {
namespace {

using test::HttpClient;

// Serves "/tick" and "/flood" as endless streams, fails at "/throw", and echoes any other target.
class HttpListenerTest : public testing::Test {
 protected:
  std::string Listen(const HttpLimits& limits = {}) {
    listener_.emplace(
        Address{"127.0.0.1", 0}, std::nullopt,
        [this](const HttpRequest& request) { return Answer(request.target); }, limits);
    return ToString(listener_->address());
  }

  HttpResponse Answer(const std::string& target) {
    if (target == "/throw") throw std::runtime_error("as asked");
    if (target != "/tick" && target != "/flood") return {200, target};
    return {.stream = [this, held = stream_count_, flood = target == "/flood"] {
      ++pieces_;
      return flood ? StreamPiece{std::string(1 << 20, 'x'), true} : StreamPiece{"tick\n"};
    }};
  }

  bool StreamsEnd() {
    return test::Eventually([this] { return stream_count_.use_count() == 1; });
  }

  std::shared_ptr<int> stream_count_ = std::make_shared<int>();  // Each stream holds a copy.
  std::atomic<int> pieces_ = 0;
  std::optional<HttpListener> listener_;
};

TEST_F(HttpListenerTest, AnswersARequestThatComesInPieces) {
  HttpClient client(Listen());
  for (const char byte : std::string_view("GET /a?b HTTP/1.1\r\nHost: x\r\n\r\n")) {
    client.Send({&byte, 1});
  }
  EXPECT_THAT(client.ReadAll(), testing::AllOf(testing::StartsWith("HTTP/1.1 200 OK\r\n"),
                                               testing::EndsWith("Length: 4\r\n\r\n/a?b")));
}

TEST_F(HttpListenerTest, GivesNoBodyForHead) {
  const std::string address = Listen();
  for (const std::string target : {"/a", "/tick"}) {
    EXPECT_THAT(HttpClient(address).Send("HEAD " + target + " HTTP/1.1\r\n\r\n").ReadAll(),
                testing::EndsWith("\r\n\r\n"));
  }
}

TEST_F(HttpListenerTest, RefusesWhatIsMalformedOrTooLarge) {
  const std::string address = Listen();
  EXPECT_EQ(HttpClient(address).Send("\x16\x03\x01 hello\r\n\r\n").Status(), 400);
  EXPECT_EQ(HttpClient(address).Get("/", "Host: a\r\nHost: b\r\n").Status(), 400);
  EXPECT_EQ(HttpClient(address).Send("DELETE / HTTP/1.1\r\n\r\n").Status(), 405);
  EXPECT_EQ(HttpClient(address).Send("POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\nab").Status(),
            405);
  EXPECT_EQ(HttpClient(address).Get("/" + std::string(100'000, 'a')).Status(), 431);
}

TEST_F(HttpListenerTest, OutlivesAHandlerThatThrows) {
  const std::string address = Listen();
  EXPECT_EQ(HttpClient(address).Get("/throw").ReadAll(), "");
  EXPECT_EQ(HttpClient(address).Get("/").Status(), 200);
}

TEST_F(HttpListenerTest, ClosesARequestThatNeverEnds) {
  const std::string address = Listen({.request_time = std::chrono::milliseconds(50)});
  EXPECT_EQ(HttpClient(address).Send("GET / HT").ReadAll(), "");
}

TEST_F(HttpListenerTest, StopsFeedingAStuckReaderAndThenDropsIt) {
  HttpClient stuck(Listen({.write_time = std::chrono::milliseconds(200)}));
  stuck.Get("/flood");
  ASSERT_TRUE(test::Eventually([this] { return pieces_ > 0; }));
  EXPECT_TRUE(StreamsEnd());
  EXPECT_LT(pieces_, 16);
}

TEST_F(HttpListenerTest, LimitsStreamsAndFreesThePlaceOfOneThatLeft) {
  const std::string address = Listen({.streams = 1});
  {
    HttpClient first(address);
    first.Get("/tick").ReadUntil("tick\ntick\n");
    EXPECT_THAT(HttpClient(address).Get("/tick").ReadAll(), testing::HasSubstr("limit of 1 "));
  }
  ASSERT_TRUE(StreamsEnd());
  EXPECT_EQ(HttpClient(address).Get("/tick").Status(), 200);
}

TEST_F(HttpListenerTest, IdleConnectionsKeepOutNeitherARequestNorAStream) {
  const std::string address = Listen({.connections = 4, .request_time = std::chrono::hours(1)});
  HttpClient stream(address);
  ASSERT_EQ(stream.Get("/tick").Status(), 200);
  std::list<HttpClient> idle;
  for (int i = 0; i < 10; ++i) idle.emplace_back(address);
  EXPECT_EQ(HttpClient(address).Get("/").Status(), 200);
  EXPECT_EQ(idle.front().ReadAll(), "");
  EXPECT_EQ(stream_count_.use_count(), 2);
}

TEST_F(HttpListenerTest, EndsItsConnectionsWhenDestroyed) {
  HttpClient stuck(Listen({.write_time = std::chrono::hours(1)}));
  ASSERT_EQ(stuck.Get("/flood").Status(), 200);
  listener_.reset();
  EXPECT_EQ(stream_count_.use_count(), 1);
}

}  // namespace
}  // namespace radartrack::server
