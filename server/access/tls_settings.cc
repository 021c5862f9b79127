#include "radartrack/server/access/tls_settings.h"

#include <fmt/chrono.h>
#include <openssl/pem.h>

#include <cerrno>
#include <ctime>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <system_error>

namespace radartrack::server {
namespace {

constexpr std::size_t kMaxCredentialBytes = 1 << 20;

auto OpenPem(const std::string& text) {
  return std::unique_ptr<BIO, decltype(&BIO_free)>(BIO_new_mem_buf(text.data(), text.size()),
                                                   BIO_free);
}

// Keeps OpenSSL from asking for one on the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

auto FirstCertificate(std::string_view flag, const std::string& text) {
  std::unique_ptr<X509, decltype(&X509_free)> certificate(
      PEM_read_bio_X509(OpenPem(text).get(), nullptr, NoPassphrase, nullptr), X509_free);
  if (!certificate) throw std::runtime_error(fmt::format("{} holds no PEM certificate", flag));
  return certificate;
}

std::int64_t UnixTimeOf(const ASN1_TIME* time) {
  std::tm calendar{};
  return ASN1_TIME_to_tm(time, &calendar) == 1 ? timegm(&calendar) : 0;
}

}  // namespace

void CheckKeyPair(std::string_view certificate_flag, const std::string& certificate_chain,
                  std::string_view key_flag, const std::string& private_key) {
  const auto certificate = FirstCertificate(certificate_flag, certificate_chain);
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(OpenPem(private_key).get(), nullptr, NoPassphrase, nullptr),
      EVP_PKEY_free);
  if (!key)
    throw std::runtime_error(
        fmt::format("{} holds no PEM private key without a passphrase", key_flag));
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    throw std::runtime_error(
        fmt::format("{} is not the key of the certificate in {}", key_flag, certificate_flag));
  }
}

std::string DescribeLapse(const TlsSettings& tls) {
  const std::time_t now_s = std::time(nullptr);
  if (now_s >= tls.valid_from_s && now_s <= tls.valid_until_s) return {};
  const bool expired = now_s > tls.valid_until_s;
  return fmt::format("the certificate in --tls-cert {} {:%F %T} UTC",
                     expired ? "expired on" : "is not valid before",
                     fmt::gmtime(expired ? tls.valid_until_s : tls.valid_from_s));
}

std::string ReadCredentialFile(std::string_view flag, const std::string& path) {
  std::string text(kMaxCredentialBytes + 1, '\0');
  std::ifstream file(path, std::ios::binary);
  if (file) file.read(text.data(), text.size());
  if (!file.eof()) {
    const std::string cause = file ? "it is over 1 MB" : std::generic_category().message(errno);
    throw std::runtime_error(fmt::format("{}: cannot read {}: {}", flag, path, cause));
  }
  return text.substr(0, file.gcount());
}

std::optional<TlsSettings> LoadTlsSettings(const AccessOptions& options) {
  const bool mutual = !options.tls_client_ca_file.empty();
  if (options.tls_certificate_file.empty() && options.tls_key_file.empty() && !mutual) return {};
  if (options.tls_certificate_file.empty() || options.tls_key_file.empty()) {
    throw std::runtime_error("TLS needs both --tls-cert and --tls-key");
  }
  TlsSettings tls{ReadCredentialFile("--tls-cert", options.tls_certificate_file),
                  ReadCredentialFile("--tls-key", options.tls_key_file)};
  CheckKeyPair("--tls-cert", tls.certificate_chain, "--tls-key", tls.private_key);
  const auto certificate = FirstCertificate("--tls-cert", tls.certificate_chain);
  tls.valid_from_s = UnixTimeOf(X509_get0_notBefore(certificate.get()));
  tls.valid_until_s = UnixTimeOf(X509_get0_notAfter(certificate.get()));
  if (mutual) {
    tls.client_ca = ReadCredentialFile("--tls-client-ca", options.tls_client_ca_file);
    FirstCertificate("--tls-client-ca", tls.client_ca);
  }
  tls.peer_ca = tls.certificate_chain + '\n' + tls.client_ca;
  if (!options.tls_peer_ca_file.empty()) {
    tls.peer_ca = ReadCredentialFile("--tls-peer-ca", options.tls_peer_ca_file);
    FirstCertificate("--tls-peer-ca", tls.peer_ca);
  }
  return tls;
}

}  // namespace radartrack::server
