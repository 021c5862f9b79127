#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/tests/support/files.h"

namespace radartrack::test {

// How long a test waits for something that should happen. It is generous, for loaded machines.
inline constexpr std::chrono::seconds kPatience{120};

// Polls `condition` until it holds, and returns false if it never does.
[[nodiscard]] bool Eventually(const std::function<bool()>& condition,
                              std::chrono::milliseconds limit = kPatience);

// The path of one of the project's programs: "radartrack" or "radartrack-server".
std::string Program(std::string_view name);

struct ProcessOptions {
  // Added to this process's environment, from which every RADARTRACK_ variable is left out.
  std::map<std::string, std::string> environment;
  std::string input;  // All of standard input.
};

struct Outcome {
  int exit_code = 0;  // As a shell gives it: 128 plus the signal, if one ended the process.
  std::string output;
  std::string errors;
};

// A child process. Its output goes to files, so it never blocks on a test that is not reading. It
// is killed at the end of its scope, and also if the thread that started it ends.
class Process {
 public:
  // `command[0]` is a path, or a name to find on PATH.
  explicit Process(std::vector<std::string> command, const ProcessOptions& options = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  bool Running();
  // Does nothing once the process has ended.
  void Signal(int signal);

  // Standard output and standard error so far.
  std::string Output() const { return ReadFile(folder_.Path("output")); }
  std::string Errors() const { return ReadFile(folder_.Path("errors")); }

  // The first whole line of either stream that contains `text`. Throws, quoting standard error, if
  // the process ends or patience runs out first.
  std::string WaitForLine(std::string_view text);
  // Throws if the process is still running after `limit`.
  Outcome Wait(std::chrono::milliseconds limit = kPatience);
  // Signals and waits.
  Outcome Stop(int signal);

 private:
  ScratchFolder folder_;
  std::string name_;
  pid_t id_ = 0;
  std::optional<int> exit_code_;
};

// Runs `radartrack` with `arguments` to its end.
Outcome RunRadartrack(std::vector<std::string> arguments, const ProcessOptions& options = {});

}  // namespace radartrack::test
