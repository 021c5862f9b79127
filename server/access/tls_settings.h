#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radartrack/server/access/access.h"

namespace radartrack::server {

// The whole of the file that `flag` names. Throws std::runtime_error.
std::string ReadCredentialFile(std::string_view flag, const std::string& path);

// Reads the files that `options` name, if any. Throws std::runtime_error unless they are PEM and
// the key is the certificate's.
std::optional<TlsSettings> LoadTlsSettings(const AccessOptions& options);

// Why the certificate is not valid now, or else nothing.
std::string DescribeLapse(const TlsSettings& tls);

// Throws std::runtime_error, which names the flags, unless the key is the certificate's.
void CheckKeyPair(std::string_view certificate_flag, const std::string& certificate_chain,
                  std::string_view key_flag, const std::string& private_key);

}  // namespace radartrack::server
