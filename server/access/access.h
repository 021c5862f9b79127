#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/server/access/tokens.h"

namespace radartrack::server {

struct AccessOptions {
  std::string token_file;
  std::string tokens;  // As in that file.
  std::string tls_certificate_file;
  std::string tls_key_file;
  std::string tls_client_ca_file;
  bool insecure = false;
  std::string tls_peer_ca_file;
};

// PEM text.
struct TlsSettings {
  std::string certificate_chain;
  std::string private_key;
  std::string client_ca;  // If not empty, every client must show a certificate that it signed.
  std::string peer_ca;    // Vouches for the other servers of a cluster.
  std::int64_t valid_from_s = 0;  // Of the server's own certificate, in Unix time.
  std::int64_t valid_until_s = 0;

  bool operator==(const TlsSettings&) const = default;
};

// Who may do what, on every port. Thread-safe.
class Access {
 public:
  // Throws std::runtime_error, whose message never holds a token.
  explicit Access(AccessOptions options);

  // Each reads its files again, or else throws as the constructor does and changes nothing.
  void ReloadTokens();
  void ReloadTls();

  // As Tokens::Check. Where there are no tokens, everything is allowed.
  Permit Check(std::string_view authorization, Role role) const;

  // Throws std::runtime_error if strangers could use a listener at `host`: it is not loopback,
  // clients are not authenticated, and --insecure was not given. `flag` is named in the message.
  void CheckListener(std::string_view flag, std::string_view host) const;

  bool has_tokens() const { return !options_.token_file.empty() || !options_.tokens.empty(); }
  bool insecure() const { return options_.insecure; }
  std::optional<TlsSettings> tls() const;

 private:
  const AccessOptions options_;
  mutable std::mutex mutex_;
  Tokens tokens_;
  std::optional<TlsSettings> tls_;
};

}  // namespace radartrack::server
