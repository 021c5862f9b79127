#pragma once

#include <string>

#include "radartrack/server/access/access.h"

namespace radartrack::server {

// If `options` give no way to authenticate clients, and do not waive that, it adds an
// administrator's token from the data folder, which it makes the first time. Without a folder it
// does nothing. Throws std::runtime_error.
void ProvideFirstToken(const std::string& data_folder, AccessOptions& options);

}  // namespace radartrack::server
