#pragma once

#include <string>

namespace radartrack::server {

struct StorageOptions {
  std::string folder;  // If empty, nothing is stored.
  double retention_mb = 1024;
  double retention_hours = 168;
};

}  // namespace radartrack::server
