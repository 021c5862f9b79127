#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/remote/server_command.h"

namespace radartrack::cli {
namespace {

class HealthCommand : public ServerCommand {
  void DeclareOwn(Flags&) override {}

  void Talk() override {
    CheckHealth();
    OutputFile output("-");
    output.stream() << address() << " is serving\n";
    output.Close();
  }
};

const Registration<HealthCommand> kHealthCommand(
    {.name = "health",
     .summary = "Exit with 0 if a server is serving, and with 3 if not",
     .examples = "radartrack health --server 127.0.0.1:50051"});

}  // namespace
}  // namespace radartrack::cli
