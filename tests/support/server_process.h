#pragma once

#include <string>
#include <vector>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {

// A real radartrack-server that is ready for calls. Unless `arguments` give --listen or --http, it
// listens on loopback, on ports that the system chooses.
class ServerProcess : public Process {
 public:
  explicit ServerProcess(std::vector<std::string> arguments = {},
                         const ProcessOptions& options = {});

  // Both are HOST:PORT.
  const std::string& address() const { return address_; }
  const std::string& http_address() const { return http_address_; }

 private:
  std::string AddressAfter(std::string_view words);

  std::string address_;
  std::string http_address_;
};

}  // namespace radartrack::test
