#include <csignal>
#include <optional>

#include "radartrack/tests/server/connection.h"
#include "radartrack/tests/support/credentials.h"
#include "radartrack/tests/support/http_client.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// The statuses of a call of each kind: four that read, one that ingests and four that administer.
std::vector<grpc::StatusCode> TryEveryCall(const Connection& client) {
  using Stub = Connection::Stub;
  v1::SubscribeRequest subscribe;
  subscribe.set_scene("none");
  return {
      ReadToEnd<v1::SubscribeResponse>(client.Subscribe(subscribe)).error_code(),
      client.Call(&Stub::ListTracks).error_code(),
      client.Call(&Stub::GetScene).error_code(),
      client.Call(&Stub::ListScenes).error_code(),
      client.Send({}).error_code(),
      client.Call(&Stub::CreateScene).error_code(),
      client.Call(&Stub::ReconfigureScene).error_code(),
      client.Call(&Stub::DeleteScene).error_code(),
      client.Call(&Stub::AdjustScene).error_code(),
  };
}

void ExpectRefusalToStart(std::vector<std::string> flags, const std::string& words,
                          const ProcessOptions& options = {}) {
  flags.insert(flags.begin(), Program("radartrack-server"));
  const Outcome outcome = Process(flags, options).Wait();
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.errors, HasSubstr(words));
  EXPECT_THAT(outcome.errors, Not(HasSubstr("secret")));
}

TEST(Tokens, GiveEachRoleItsCallsAndAreNeverLogged) {
  const ScratchFolder folder;
  ServerProcess server(
      {"--token-file", folder.Write("tokens",
                                    "\xEF\xBB\xBF# Staff\r\nread:secret-of-a-reader # Display\r\n"
                                    "\r\ningest:secret-of-a-radar")},
      {.environment = {
           {"RADARTRACK_TOKENS", "admin:secret-of-an-admin read,ingest:secret-of-a-replay"}}});
  const std::vector<grpc::StatusCode> allowed = TryEveryCall(Connection(ServerProcess()));
  const auto expect_allowed = [&](const std::string& token, std::size_t first, std::size_t end) {
    std::vector<grpc::StatusCode> expected(allowed.size(), grpc::PERMISSION_DENIED);
    for (std::size_t i = first; i < end; ++i) expected[i] = allowed[i];
    EXPECT_EQ(TryEveryCall(Connection(server, {token})), expected) << token;
  };
  expect_allowed("secret-of-a-reader", 0, 4);
  expect_allowed("secret-of-a-radar", 4, 5);
  expect_allowed("secret-of-a-replay", 0, 5);
  expect_allowed("secret-of-an-admin", 0, 9);
  for (const char* token :
       {"", "secret-of-a-reade", "secret-of-a-readers", "admin:secret-of-an-admin"}) {
    EXPECT_THAT(TryEveryCall(Connection(server, {token})), testing::Each(grpc::UNAUTHENTICATED));
  }
  EXPECT_THAT(HttpGet(server, "/metrics"), HasSubstr(" 401 "));
  EXPECT_THAT(server.Stop(SIGTERM).errors,
              testing::AllOf(HasSubstr("refused"), Not(HasSubstr("secret"))));
}

TEST(Tokens, ThatAreMalformedStopTheStart) {
  const ScratchFolder folder;
  ExpectRefusalToStart({"--token-file", folder.Write("a", "\nsecret-without-a-role")}, "line 2");
  ExpectRefusalToStart({"--token-file", folder.Write("b", "read:secret")}, "from 16 to 512");
  ExpectRefusalToStart({"--token-file", folder.Write("c", "# None yet\n")}, "holds no token");
  ExpectRefusalToStart({"--token-file", folder.Write("d", {"\xFF\xFEr\0", 4})}, "UTF-16");
  ExpectRefusalToStart({"--token-file", folder.Write("e", "# Old\rread@:secret-of-a-reader")},
                       "line 2: @");
  ExpectRefusalToStart({"--token-file", folder.Write("f", "read@n\xF6rth:secret-of-a-reader")},
                       "not UTF-8");
  ExpectRefusalToStart({"--token-file", folder.Path("missing")}, "No such file");
  ExpectRefusalToStart({}, "RADARTRACK_TOKENS",
                       {.environment = {{"RADARTRACK_TOKENS", "secret-and-its-role:read"}}});
}

TEST(Listeners, BeyondLoopbackNeedAuthentication) {
  ExpectRefusalToStart({"--listen", "0.0.0.0:0"}, "--insecure");
  ExpectRefusalToStart({"--listen", "[::]:0"}, "--insecure");
  ExpectRefusalToStart({"--listen", "127.0.0.1:0", "--http", "0.0.0.0:0"}, "--insecure");
  ExpectRefusalToStart({"--listen", "50051"}, "HOST:PORT");
}

TEST(Listeners, DoNotShareAPort) {
  const ServerProcess first;
  ExpectRefusalToStart({"--listen", first.address(), "--http", "127.0.0.1:0"}, "cannot listen");
}

class Tls : public testing::Test {
 protected:
  grpc::Status CallOverTls(const ServerProcess& server,
                           const std::optional<Credentials>& identity = {}) const {
    grpc::SslCredentialsOptions tls{ReadFile(server_.certificate)};
    if (identity) {
      tls.pem_private_key = ReadFile(identity->key);
      tls.pem_cert_chain = ReadFile(identity->certificate);
    }
    return Connection(server, {.credentials = grpc::SslCredentials(tls)})
        .Call(&Connection::Stub::GetScene);
  }

  const ScratchFolder folder_;
  const Credentials server_ = MakeCredentials(folder_, "server");
  const Credentials client_ = MakeCredentials(folder_, "client");
  std::vector<std::string> flags_ = {"--tls-cert", server_.certificate, "--tls-key", server_.key};
};

TEST_F(Tls, ServesOnlyTlsClients) {
  const ServerProcess server(flags_);
  EXPECT_THAT(CallOverTls(server), HasStatus(grpc::OK));
  EXPECT_THAT(Connection(server).Call(&Connection::Stub::GetScene), HasStatus(grpc::UNAVAILABLE));
}

TEST_F(Tls, WhenMutualServesOnlyKnownClients) {
  flags_.insert(flags_.end(), {"--tls-client-ca", client_.certificate});
  const ServerProcess server(flags_);
  EXPECT_THAT(CallOverTls(server, client_), HasStatus(grpc::OK));
  EXPECT_THAT(CallOverTls(server, MakeCredentials(folder_, "stranger")),
              HasStatus(grpc::UNAVAILABLE));
  EXPECT_THAT(CallOverTls(server), HasStatus(grpc::UNAVAILABLE));
}

TEST_F(Tls, IsCheckedAtTheStart) {
  ExpectRefusalToStart({"--tls-cert", server_.certificate}, "both");
  ExpectRefusalToStart({"--tls-cert", server_.key, "--tls-key", server_.key}, "no PEM certificate");
  ExpectRefusalToStart({"--tls-cert", server_.certificate, "--tls-key", client_.key},
                       "not the key");
  flags_.insert(flags_.end(), {"--listen", "0.0.0.0:0"});
  ExpectRefusalToStart(flags_, "not authenticated");
}

}  // namespace
}  // namespace radartrack::test
