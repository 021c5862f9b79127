#include <csignal>

#include "radartrack/tests/server/connection.h"

namespace radartrack::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// The statuses of a call of each kind: four that read, one that ingests and three that administer.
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
  expect_allowed("secret-of-an-admin", 0, 8);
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
  Tls() {
    for (const std::string name : {"server", "client", "stranger"}) {
      const Outcome outcome =
          Process({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                   "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=" + name, "-addext",
                   "subjectAltName=IP:127.0.0.1", "-keyout", Key(name), "-out", Certificate(name)})
              .Wait();
      EXPECT_EQ(outcome.exit_code, 0) << outcome.errors;
    }
  }

  std::string Key(const std::string& name) const { return folder_.Path(name + ".key"); }
  std::string Certificate(const std::string& name) const { return folder_.Path(name + ".pem"); }

  bool Reaches(const ServerProcess& server, const std::string& identity) const {
    grpc::SslCredentialsOptions tls{ReadFile(Certificate("server"))};
    if (!identity.empty()) {
      tls.pem_private_key = ReadFile(Key(identity));
      tls.pem_cert_chain = ReadFile(Certificate(identity));
    }
    return Connection(server, {.credentials = grpc::SslCredentials(tls)})
        .Call(&Connection::Stub::GetScene)
        .ok();
  }

  const ScratchFolder folder_;
  std::vector<std::string> flags_ = {"--tls-cert", Certificate("server"), "--tls-key",
                                     Key("server")};
};

TEST_F(Tls, ServesOnlyTlsClients) {
  const ServerProcess server(flags_);
  EXPECT_TRUE(Reaches(server, ""));
  EXPECT_THAT(Connection(server).Call(&Connection::Stub::GetScene), HasStatus(grpc::UNAVAILABLE));
}

TEST_F(Tls, WhenMutualServesOnlyKnownClients) {
  flags_.insert(flags_.end(), {"--tls-client-ca", Certificate("client")});
  const ServerProcess server(flags_);
  EXPECT_TRUE(Reaches(server, "client"));
  EXPECT_FALSE(Reaches(server, "stranger"));
  EXPECT_FALSE(Reaches(server, ""));
}

TEST_F(Tls, IsCheckedAtTheStart) {
  ExpectRefusalToStart({"--tls-cert", Certificate("server")}, "both");
  ExpectRefusalToStart({"--tls-cert", Key("server"), "--tls-key", Key("server")},
                       "no PEM certificate");
  ExpectRefusalToStart({"--tls-cert", Certificate("server"), "--tls-key", Key("client")},
                       "not the key");
  flags_.insert(flags_.end(), {"--listen", "0.0.0.0:0"});
  ExpectRefusalToStart(flags_, "not authenticated");
}

}  // namespace
}  // namespace radartrack::test
