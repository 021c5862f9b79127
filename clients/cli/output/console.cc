#include "radartrack/clients/cli/output/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>

#include "radartrack/core/formats/text/printable.h"

namespace radartrack::cli {
namespace {

constexpr std::uint64_t kWarningsOfOneKind = 10;

bool notes_silenced = false;

void WriteToConsole(std::string_view text, bool is_status_line) {
  static std::atomic<bool> status_line_shown = false;
  std::string bytes = status_line_shown.exchange(is_status_line && !text.empty()) ? "\r\x1b[K" : "";
  bytes += Printable(text);
  if (!is_status_line) bytes += '\n';
  std::fputs(bytes.c_str(), stderr);
}

}  // namespace

void SilenceNotes() { notes_silenced = true; }

void PrintNote(std::string_view message) {
  if (!notes_silenced) WriteToConsole(message, false);
}

void PrintWarning(std::string_view message) {
  WriteToConsole(fmt::format("warning: {}", message), false);
}

void PrintError(std::string_view message) {
  WriteToConsole(fmt::format("error: {}", message), false);
}

bool ConsoleIsTerminal() { return isatty(STDERR_FILENO) == 1; }

void ShowStatusLine(std::string_view line) {
  if (ConsoleIsTerminal()) WriteToConsole(line, true);
}

std::string Printable(std::string_view text) { return EscapeControls(text, true); }

void WarningLimiter::Warn(std::string_view kind, std::string_view message) {
  auto found = counts_.find(kind);
  if (found == counts_.end()) found = counts_.emplace(kind, 0).first;
  const std::uint64_t count = ++found->second;
  if (count <= kWarningsOfOneKind) print_(message);
  if (count == kWarningsOfOneKind + 1) print_(fmt::format("further {} are not shown", kind));
}

}  // namespace radartrack::cli
