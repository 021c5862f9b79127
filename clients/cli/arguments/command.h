#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"

namespace radartrack::cli {

enum class ExitCode : int {
  kSuccess = 0,
  kFailure = 1,      // A file could not be read or written, or the work failed.
  kUsage = 2,        // The command line is wrong.
  kUnavailable = 3,  // The server could not be reached.
};

// Ends the program with a message and a chosen code. Any other exception ends it with `kFailure`.
class CommandError : public std::runtime_error {
 public:
  CommandError(ExitCode code, const std::string& message)
      : std::runtime_error(message), code_(code) {}

  ExitCode code() const { return code_; }

 private:
  ExitCode code_;
};

class UsageError : public CommandError {
 public:
  explicit UsageError(const std::string& message) : CommandError(ExitCode::kUsage, message) {}
};

// One command of the program. Its flags are bound to its members, which are set before Run.
class Command {
 public:
  virtual ~Command() = default;

  virtual void Declare(Flags& flags) = 0;
  // Fails by throwing.
  virtual void Run() = 0;
};

struct CommandHelp {
  std::string_view name;
  std::string_view summary;   // One line, with no full stop.
  std::string_view examples;  // Whole command lines, one a line.
};

struct RegisteredCommand {
  CommandHelp help;
  std::unique_ptr<Command> command;
};

inline std::vector<RegisteredCommand>& RegisteredCommands() {
  static std::vector<RegisteredCommand> commands;
  return commands;
}

// A constant of this type, in a command's own file, adds the command to the program.
template <typename CommandType>
struct Registration {
  explicit Registration(const CommandHelp& help) {
    RegisteredCommands().push_back({help, std::make_unique<CommandType>()});
  }
};

}  // namespace radartrack::cli
