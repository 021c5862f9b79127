#include <gmock/gmock.h>

#include <csignal>

#include "radartrack/tests/support/http_client.h"
#include "radartrack/tests/support/server_process.h"

// TLS is tested with the page, in tests/scope.
namespace radartrack::test {
namespace {

int HttpStatus(const ServerProcess& server, std::string_view target,
               const std::string& headers = "", const std::string& host = "localhost") {
  return HttpClient(server.http_address()).Get(target, "Host: " + host + "\r\n" + headers).Status();
}

TEST(HttpServer, ServesItsRoutes) {
  const ServerProcess server;
  EXPECT_THAT(HttpGet(server, "/healthz"), testing::EndsWith("\r\n\r\nok\n"));
  EXPECT_THAT(HttpGet(server, "/readyz"), testing::EndsWith("\r\n\r\nready\n"));
  EXPECT_THAT(HttpGet(server, "/metrics"), testing::HasSubstr("# TYPE radartrack_"));
  EXPECT_THAT(
      HttpGet(server, "/?scene=a"),
      testing::HasSubstr("\r\nContent-Security-Policy: default-src 'none'; script-src 'sha"));
  EXPECT_EQ(HttpStatus(server, "/scope/stream?a=b&scene=%64efault"), 200);
  EXPECT_EQ(HttpStatus(server, "/scope/stream?scene=other%"), 404);
  EXPECT_EQ(HttpStatus(server, "/index.html"), 404);
}

TEST(HttpServer, RefusesOtherSites) {
  const ServerProcess server({"--http-host", "radar.example"});
  for (const char* target : {"/", "/scope/stream", "/metrics"}) {
    for (const char* host : {"localhost:1", "127.0.0.1", "[::1]:80", "Radar.Example:8080"}) {
      EXPECT_EQ(HttpStatus(server, target, "", host), 200) << target << host;
    }
    for (const char* host : {"", "other.example", "localhost.other.example", "127.0.0.1.example"}) {
      EXPECT_EQ(HttpStatus(server, target, "", host), 403) << target << host;
    }
  }
  for (const char* target : {"/scope/stream", "/metrics"}) {
    EXPECT_EQ(HttpStatus(server, target, "Origin: http://localhost\r\n"), 200);
    for (const char* header :
         {"Origin: http://other.example\r\n", "Origin: http://localhost:81\r\n", "Origin: null\r\n",
          "Sec-Fetch-Site: same-site\r\n"}) {
      EXPECT_EQ(HttpStatus(server, target, header), 403) << target << header;
    }
  }
  EXPECT_EQ(HttpStatus(server, "/healthz", "", "other.example"), 200);
}

TEST(HttpServer, NeedsTheRoleReadAndNeverLogsAToken) {
  const std::string secret = "0123456789abcdef0123";
  ServerProcess server(
      {}, {.environment = {{"RADARTRACK_TOKENS", "read:r" + secret + "\ningest:i" + secret}}});
  for (const std::string target : {"/scope/stream", "/metrics"}) {
    EXPECT_EQ(HttpStatus(server, target), 401);
    EXPECT_EQ(HttpStatus(server, std::string(target).append("?token=r").append(secret)), 401);
    EXPECT_EQ(HttpStatus(server, target, "Authorization: Bearer x" + secret + "\r\n"), 401);
    EXPECT_EQ(HttpStatus(server, target, "Authorization: Bearer i" + secret + "\r\n"), 403);
    EXPECT_EQ(HttpStatus(server, target, "Authorization: Bearer r" + secret + "\r\n"), 200);
  }
  EXPECT_EQ(HttpStatus(server, "/scope/stream?scene=other"), 401);
  EXPECT_EQ(HttpStatus(server, "/metrics", "Authorization: Bearer r" + secret + "\r\n", "any"),
            200);
  for (const char* target : {"/", "/healthz", "/readyz"})
    EXPECT_EQ(HttpStatus(server, target), 200);
  EXPECT_THAT(server.Stop(SIGTERM).errors, testing::Not(testing::HasSubstr(secret)));
}

TEST(HttpServer, StopsWithAStreamAndAHalfRequestOpen) {
  ServerProcess server;
  HttpClient half(server.http_address());
  half.Send("GET /");
  HttpClient stream(server.http_address());
  EXPECT_THAT(stream.Get("/scope/stream").ReadUntil("}\n"),
              testing::HasSubstr(R"({"scenes":["default"],"busy":[],"restart":true,)"));
  EXPECT_EQ(server.Stop(SIGTERM).exit_code, 0);
}

TEST(HttpServer, DoesNotStartOnAPortThatIsTakenOrOpenToStrangers) {
  const ServerProcess first;
  for (const auto& [address, reason] : {std::pair(first.http_address(), "cannot listen for HTTP"),
                                        std::pair(std::string("192.0.2.1:0"), "--insecure")}) {
    const Outcome outcome =
        Process({Program("radartrack-server"), "--listen", "127.0.0.1:0", "--http", address})
            .Wait();
    EXPECT_NE(outcome.exit_code, 0);
    EXPECT_THAT(outcome.errors, testing::HasSubstr(reason));
  }
}

}  // namespace
}  // namespace radartrack::test
