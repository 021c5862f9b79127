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

}  // namespace radartrack::server
