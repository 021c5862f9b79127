#include "radartrack/server/access/access.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <strings.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "radartrack/server/access/address.h"
#include "radartrack/server/access/tls_settings.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

constexpr auto kRoleNames = std::to_array<std::string_view>({"read", "ingest", "admin"});
constexpr std::size_t kMinTokenBytes = 16;
constexpr std::size_t kMaxTokenBytes = 512;

// Tokens are compared by their digests, so that the time taken tells nothing of their lengths.
std::array<unsigned char, SHA256_DIGEST_LENGTH> DigestOf(std::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

unsigned BitOf(Role role) { return 1U << static_cast<unsigned>(role); }

// 0 if any of the roles is unknown.
unsigned ParseRoles(const std::string& text) {
  unsigned roles = 0;
  std::istringstream names(text);
  for (std::string name; std::getline(names, name, ',');) {
    const auto* found = std::ranges::find(kRoleNames, name);
    if (found == kRoleNames.end()) return 0;
    roles |= BitOf(static_cast<Role>(found - kRoleNames.begin()));
  }
  return roles;
}

bool FitsAHeader(std::string_view token) {
  return token.size() >= kMinTokenBytes && token.size() <= kMaxTokenBytes &&
         std::ranges::all_of(token, [](char byte) { return byte > ' ' && byte <= '~'; });
}

}  // namespace

Access::Access(const AccessOptions& options)
    : tls_(LoadTlsSettings(options)), insecure_(options.insecure) {
  if (!options.token_file.empty()) {
    AddTokens(ReadCredentialFile("--token-file", options.token_file), options.token_file);
  }
  if (!options.tokens.empty()) AddTokens(options.tokens, "RADARTRACK_TOKENS");
}

void Access::AddTokens(std::string_view text, std::string_view source) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  if (text.find('\0') != std::string_view::npos) {
    throw std::runtime_error(fmt::format("{} is UTF-16 or binary: save it as UTF-8", source));
  }
  const std::size_t before = tokens_.size();
  std::istringstream lines{std::string(text)};
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream words(line);
    for (std::string word; words >> word && !word.starts_with('#');) {
      const std::size_t colon = word.find(':');
      const unsigned roles = colon == std::string::npos ? 0 : ParseRoles(word.substr(0, colon));
      if (roles == 0) {
        throw std::runtime_error(
            fmt::format("{}, line {}: an entry must be ROLE:TOKEN, where ROLE is read, ingest or "
                        "admin, or several with commas between",
                        source, number));
      }
      const std::string token = word.substr(colon + 1);
      if (!FitsAHeader(token)) {
        throw std::runtime_error(
            fmt::format("{}, line {}: a token must be from {} to {} printable ASCII characters",
                        source, number, kMinTokenBytes, kMaxTokenBytes));
      }
      tokens_.push_back({DigestOf(token), roles});
    }
  }
  if (tokens_.size() == before) throw std::runtime_error(fmt::format("{} holds no token", source));
}

Verdict Access::Check(std::string_view authorization, Role role) const {
  if (tokens_.empty()) return Verdict::kAllowed;
  constexpr std::string_view kScheme = "bearer ";
  if (authorization.size() < kScheme.size() ||
      strncasecmp(authorization.data(), kScheme.data(), kScheme.size()) != 0) {
    return Verdict::kUnauthenticated;
  }
  const auto digest = DigestOf(authorization.substr(kScheme.size()));
  unsigned roles = 0;
  for (const Token& token : tokens_) {
    const bool same = CRYPTO_memcmp(digest.data(), token.digest.data(), digest.size()) == 0;
    roles |= token.roles * static_cast<unsigned>(same);
  }
  if (roles == 0) return Verdict::kUnauthenticated;
  return (roles & (BitOf(role) | BitOf(Role::kAdmin))) != 0 ? Verdict::kAllowed
                                                            : Verdict::kForbidden;
}

void Access::CheckListener(std::string_view flag, std::string_view host) const {
  if (IsLoopback(host) || (tls_ && (has_tokens() || !tls_->client_ca.empty()))) return;
  if (!has_tokens() && !insecure_) {
    throw std::runtime_error(
        fmt::format("{} {} is beyond loopback, and clients are not authenticated: give "
                    "--token-file, RADARTRACK_TOKENS or --tls-client-ca, or else --insecure",
                    flag, host));
  }
  LogWarning(flag, fmt::format("{} {} is beyond loopback, and {}", flag, host,
                               has_tokens() ? "without TLS tokens travel in the clear"
                                            : "anyone who reaches it may use it"));
}

std::string Explain(Verdict verdict, Role role) {
  const std::string_view name = kRoleNames.at(static_cast<std::size_t>(role));
  return verdict == Verdict::kForbidden
             ? fmt::format("the token does not have the role {}", name)
             : fmt::format("a known bearer token with the role {} is needed", name);
}

}  // namespace radartrack::server
