#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <exception>
#include <string>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"

namespace radartrack::cli {
namespace {

constexpr const char* kProgramFooter = R"(Examples:
  radartrack track recording.ast -o tracks.csv
  radartrack track --help

Exit codes:
  0  Success
  1  A file could not be read or written, or the work failed
  2  The command line is wrong
  3  The server could not be reached)";

void BindCommand(const RegisteredCommand& entry, CLI::App& program) {
  CLI::App& app =
      *program.add_subcommand(std::string(entry.help.name), std::string(entry.help.summary));
  app.group("Commands");
  std::string footer = "Examples:\n  ";
  for (const char letter : entry.help.examples) {
    footer += letter;
    if (letter == '\n') footer += "  ";
  }
  app.footer(footer);

  Flags flags(app);
  entry.command->Declare(flags);
  // The commands that read logs have their own, which still lets their losses be summed up.
  if (app.get_option_no_throw("--quiet") == nullptr) {
    app.add_flag_callback("-q,--quiet", SilenceNotes, "Print only warnings and errors");
  }
}

void RunProgram(int argc, char** argv) {
  CLI::App program("Multi-target radar tracking", "radartrack");
  program.set_version_flag("--version", "radartrack " RADARTRACK_VERSION);
  program.footer(kProgramFooter)->require_subcommand(0, 1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  auto& commands = RegisteredCommands();
  std::ranges::sort(commands, {}, [](const RegisteredCommand& entry) { return entry.help.name; });
  for (const RegisteredCommand& entry : commands) BindCommand(entry, program);

  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    program.exit(help_or_version);
    return;
  } catch (const CLI::ParseError& error) {
    const auto chosen = program.get_subcommands();
    throw UsageError(fmt::format("{}\nSee `radartrack {}--help`.", error.what(),
                                 chosen.empty() ? "" : chosen.front()->get_name() + " "));
  }
  for (const RegisteredCommand& entry : commands) {
    if (program.got_subcommand(std::string(entry.help.name))) return entry.command->Run();
  }
  throw UsageError("name a command\n\n" + program.help());
}

}  // namespace
}  // namespace radartrack::cli

int main(int argc, char** argv) {
  namespace cli = radartrack::cli;
  try {
    cli::RunProgram(argc, argv);
    return static_cast<int>(cli::ExitCode::kSuccess);
  } catch (const cli::CommandError& error) {
    cli::PrintError(error.what());
    return static_cast<int>(error.code());
  } catch (const std::exception& error) {
    cli::PrintError(error.what());
    return static_cast<int>(cli::ExitCode::kFailure);
  }
}
