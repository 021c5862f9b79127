#include "radartrack/clients/cli/remote/server_command.h"

#include <fmt/core.h>

#include <chrono>
#include <cstdlib>
#include <thread>
#include <utility>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/server/access/tls_settings.h"
#include "radartrack/server/access/tokens.h"

namespace radartrack::cli {
namespace {

std::string ReadPem(std::string_view flag, const std::string& path) {
  if (path.empty()) return {};
  std::string text = server::ReadCredentialFile(flag, path);
  if (text.find("-----BEGIN ") == std::string::npos)
    throw std::runtime_error(fmt::format("{}: {} is not a PEM file", flag, path));
  return text;
}

std::string TrimToken(std::string token) {
  if (token.starts_with("\xEF\xBB\xBF")) token.erase(0, 3);
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  token.erase(0, token.find_first_not_of(" \t\r\n"));
  return token;
}

}  // namespace

void ServerCommand::Declare(Flags& flags) {
  DeclareOwn(flags);
  flags
      .Add("--server", "HOST:PORT", address_,
           "The server's gRPC address, or a cluster's as A,B,C (default: " + address_ + ")")
      ->envname("RADARTRACK_SERVER");
  flags
      .Add("--timeout", "SECONDS", timeout_s_,
           "How long to wait for its first answer (default: 10)")
      ->check(Within(0.001, 3600));
  flags.Add("--token-file", "FILE", token_file_,
            "A file that holds the token alone; or set RADARTRACK_TOKEN");
  flags.AddSwitch("--tls", tls_, "Use TLS, and trust the system's authorities");
  flags.Add("--tls-ca", "FILE", ca_file_, "Use TLS, and trust these certificates (PEM)")
      ->envname("RADARTRACK_TLS_CA");
  flags.Add("--client-cert", "FILE", certificate_file_, "Use mutual TLS, with this certificate")
      ->envname("RADARTRACK_CLIENT_CERT");
  flags.Add("--client-key", "FILE", key_file_, "That certificate's private key")
      ->envname("RADARTRACK_CLIENT_KEY");
}

void ServerCommand::Run() {
  using Code = client::Error::Code;
  if (address_.empty()) throw UsageError("--server needs HOST:PORT");
  if (certificate_file_.empty() != key_file_.empty()) {
    throw UsageError("--client-cert and --client-key go together");
  }
  try {
    Talk();
  } catch (const client::Error& error) {
    if (error.code() == Code::kUnavailable || error.code() == Code::kDeadlineExceeded) {
      throw CommandError(
          ExitCode::kUnavailable,
          fmt::format("{}\nCheck that radartrack-server listens there for gRPC, {}.", error.what(),
                      Tls() ? "with TLS, and that each side trusts the other's certificate"
                            : "and give --tls or --tls-ca if it uses TLS"));
    }
    if (error.code() != Code::kUnauthenticated) throw;
    throw std::runtime_error(
        fmt::format("{}\nGive a token with --token-file or RADARTRACK_TOKEN.", error.what()));
  }
}

void ServerCommand::CheckHealth() const { MakeClient({}).CheckHealth(Timeout()); }

client::Client ServerCommand::Connect(client::ClientOptions options) const {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kPause{100};
  client::Client client = MakeClient(std::move(options));
  const Clock::time_point deadline = Clock::now() + Timeout();
  const auto time_left = [deadline] {
    return std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
  };
  for (bool first = true;; first = false) {
    try {
      if (!client.IsServing(time_left())) {
        PrintWarning(fmt::format("{} says that it cannot take input now", address_));
      }
      return client;
    } catch (const client::Error& error) {
      if (error.code() != client::Error::Code::kUnavailable || time_left() < 2 * kPause) throw;
      if (first) PrintWarning(fmt::format("{}; trying for up to {} s", error.what(), timeout_s_));
    }
    std::this_thread::sleep_for(kPause);
  }
}

client::Client ServerCommand::MakeClient(client::ClientOptions options) const {
  options.token = Token();
  options.tls = Tls();
  return client::Client(address_, std::move(options));
}

std::chrono::milliseconds ServerCommand::Timeout() const {
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(timeout_s_));
}

std::string ServerCommand::Token() const {
  if (token_file_.empty()) {
    const char* variable = std::getenv("RADARTRACK_TOKEN");
    return variable != nullptr ? TrimToken(variable) : "";
  }
  const std::string text = server::ReadCredentialFile("--token-file", token_file_);
  if (text.empty()) throw std::runtime_error(fmt::format("--token-file: {} is empty", token_file_));
  std::string token = TrimToken(text);
  if (!server::IsPrintableWord(token)) {
    throw std::runtime_error(
        fmt::format("--token-file: {} must hold one token alone, in printable ASCII without spaces",
                    token_file_));
  }
  return token;
}

std::optional<client::TlsOptions> ServerCommand::Tls() const {
  if (!tls_ && ca_file_.empty() && certificate_file_.empty()) return std::nullopt;
  const std::string certificate = ReadPem("--client-cert", certificate_file_);
  const std::string key = ReadPem("--client-key", key_file_);
  if (!key.empty()) server::CheckKeyPair("--client-cert", certificate, "--client-key", key);
  return client::TlsOptions{ReadPem("--tls-ca", ca_file_), certificate, key};
}

}  // namespace radartrack::cli
