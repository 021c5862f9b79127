#include "radartrack/server/access/access.h"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "radartrack/server/access/address.h"
#include "radartrack/server/access/tls_settings.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {

Access::Access(AccessOptions options) : options_(std::move(options)) {
  ReloadTls();
  ReloadTokens();
}

void Access::ReloadTokens() {
  Tokens tokens;
  if (!options_.token_file.empty()) {
    tokens.Add(ReadCredentialFile("--token-file", options_.token_file), options_.token_file);
  }
  if (!options_.tokens.empty()) tokens.Add(options_.tokens, "RADARTRACK_TOKENS");
  const std::scoped_lock lock(mutex_);
  tokens_ = std::move(tokens);
}

void Access::ReloadTls() {
  std::optional<TlsSettings> tls = LoadTlsSettings(options_);
  const std::scoped_lock lock(mutex_);
  if (tls_ && tls) {
    if (const std::string lapse = DescribeLapse(*tls); !lapse.empty())
      throw std::runtime_error(lapse);
  }
  tls_ = std::move(tls);
}

Permit Access::Check(std::string_view authorization, Role role) const {
  if (!has_tokens()) return {};
  const std::scoped_lock lock(mutex_);
  return tokens_.Check(authorization, role);
}

std::optional<TlsSettings> Access::tls() const {
  const std::scoped_lock lock(mutex_);
  return tls_;
}

void Access::CheckListener(std::string_view flag, std::string_view host) const {
  if (IsLoopback(host) || (tls() && (has_tokens() || !options_.tls_client_ca_file.empty()))) return;
  if (!has_tokens() && !insecure()) {
    throw std::runtime_error(
        fmt::format("{} {} is beyond loopback, and clients are not authenticated: give "
                    "--token-file, RADARTRACK_TOKENS or --tls-client-ca, or else --insecure",
                    flag, host));
  }
  LogWarning(flag, fmt::format("{} {} is beyond loopback, and {}", flag, host,
                               has_tokens() ? "without TLS tokens travel in the clear"
                                            : "anyone who reaches it may use it"));
}

}  // namespace radartrack::server
