#pragma once

#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/core/formats/log.h"
#include "radartrack/core/formats/time_window.h"

namespace radartrack::cli {

// Declares --encoding and --decimal-mark, for a command that reads a table other than a log.
void DeclareTextFlags(Flags& flags, TextOptions& options);

// The LOG arguments, and the flags of every command that reads logs.
struct LogFlags {
  std::vector<std::string> paths;
  LogOptions options;
  TimeWindow window;
  std::string recorded_scene;
  bool strict = false;
  bool quiet = false;

  void Declare(Flags& flags);
};

}  // namespace radartrack::cli
