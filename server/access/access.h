#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack::server {

// An administrator may also read and ingest.
enum class Role : std::uint8_t { kRead, kIngest, kAdmin };

enum class Verdict : std::uint8_t {
  kAllowed,
  kUnauthenticated,  // No token, or an unknown one.
  kForbidden,        // A known token without the role.
};

struct AccessOptions {
  std::string token_file;
  std::string tokens;  // As in that file.
  std::string tls_certificate_file;
  std::string tls_key_file;
  std::string tls_client_ca_file;
  bool insecure = false;
};

// PEM text.
struct TlsSettings {
  std::string certificate_chain;
  std::string private_key;
  std::string client_ca;  // If not empty, every client must show a certificate that it signed.
};

// Who may do what, on every port. It does not change, so any thread may use it.
class Access {
 public:
  // Throws std::runtime_error, whose message never holds a token.
  explicit Access(const AccessOptions& options);

  // Judges a request by its "authorization" header, "Bearer TOKEN", in a time that does not depend
  // on the tokens. Where there are no tokens, everything is allowed.
  Verdict Check(std::string_view authorization, Role role) const;

  // Throws std::runtime_error if strangers could use a listener at `host`: it is not loopback,
  // clients are not authenticated, and --insecure was not given. `flag` is named in the message.
  void CheckListener(std::string_view flag, std::string_view host) const;

  bool has_tokens() const { return !tokens_.empty(); }
  bool insecure() const { return insecure_; }
  const std::optional<TlsSettings>& tls() const { return tls_; }

 private:
  struct Token {
    std::array<unsigned char, 32> digest{};
    unsigned roles = 0;  // A bit for each.
  };

  void AddTokens(std::string_view text, std::string_view source);

  std::vector<Token> tokens_;
  std::optional<TlsSettings> tls_;
  bool insecure_;
};

// What to tell a client that was not allowed.
std::string Explain(Verdict verdict, Role role);

}  // namespace radartrack::server
