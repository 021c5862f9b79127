#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

// Messages on standard error. Control characters, which may come from a log, are shown as escapes.
namespace radartrack::cli {

// After SilenceNotes, only warnings and errors are printed.
void SilenceNotes();
void PrintNote(std::string_view message);
void PrintWarning(std::string_view message);
void PrintError(std::string_view message);

// Whether standard error is a terminal.
bool ConsoleIsTerminal();
// On a terminal, shows a line that the next message replaces. An empty one clears it.
void ShowStatusLine(std::string_view line);

// `text` with its control characters, other than line feeds, as escapes.
std::string Printable(std::string_view text);

// Prints the first few warnings of each kind, and then says once that it has stopped.
class WarningLimiter {
 public:
  explicit WarningLimiter(std::function<void(std::string_view)> print = PrintWarning)
      : print_(std::move(print)) {}

  void Warn(std::string_view kind, std::string_view message);

 private:
  std::function<void(std::string_view)> print_;
  std::map<std::string, std::uint64_t, std::less<>> counts_;
};

}  // namespace radartrack::cli
