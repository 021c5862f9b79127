#include "radartrack/tests/support/server_process.h"

#include <algorithm>
#include <utility>

namespace radartrack::test {
namespace {

std::vector<std::string> ServerCommand(std::vector<std::string> arguments) {
  for (const char* flag : {"--listen", "--http"}) {
    if (std::ranges::count(arguments, flag) == 0) {
      arguments.insert(arguments.end(), {flag, "127.0.0.1:0"});
    }
  }
  arguments.insert(arguments.begin(), Program("radartrack-server"));
  return arguments;
}

}  // namespace

ServerProcess::ServerProcess(std::vector<std::string> arguments, const ProcessOptions& options)
    : Process(ServerCommand(std::move(arguments)), options),
      address_(AddressAfter("gRPC listening on ")),
      http_address_(AddressAfter("HTTP listening on ")) {}

std::string ServerProcess::AddressAfter(std::string_view words) {
  std::string rest = WaitForLine(words);
  rest.erase(0, rest.find(words) + words.size());
  return rest.substr(0, rest.find_first_of(" \""));
}

}  // namespace radartrack::test
