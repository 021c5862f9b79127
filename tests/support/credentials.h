#pragma once

#include <string>

#include "radartrack/tests/support/files.h"

namespace radartrack::test {

// The paths of two PEM files.
struct Credentials {
  std::string certificate;
  std::string key;
};

// Writes a new key, and a certificate for the loopback address that is its own authority.
Credentials MakeCredentials(const ScratchFolder& folder, const std::string& name);

}  // namespace radartrack::test
