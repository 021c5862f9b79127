#include "radartrack/tests/support/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

namespace radartrack::test {
namespace {

std::vector<std::string> ChildEnvironment(const std::map<std::string, std::string>& added) {
  std::vector<std::string> entries;
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string entry = *inherited;
    const std::string name = entry.substr(0, entry.find('='));
    if (!name.starts_with("RADARTRACK_") && !added.contains(name)) entries.push_back(entry);
  }
  for (const auto& [name, value] : added) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

std::vector<char*> NullTerminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& text : strings) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::optional<std::string> WholeLineWith(const std::string& lines, std::string_view text) {
  const std::size_t found = lines.find(text);
  const std::size_t end = lines.find('\n', found);
  if (end == std::string::npos) return std::nullopt;
  const std::size_t start = lines.rfind('\n', found) + 1;
  return lines.substr(start, end - start);
}

}  // namespace

bool Eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

std::string Program(std::string_view name) {
  return fmt::format("{}/{}", RADARTRACK_PROGRAM_FOLDER, name);
}

Process::Process(std::vector<std::string> command, const ProcessOptions& options)
    : name_(command.at(0)) {
  const std::string input = folder_.Write("input", options.input);
  const std::string output = folder_.Write("output", "");
  const std::string errors = folder_.Write("errors", "");
  std::vector<std::string> environment = ChildEnvironment(options.environment);
  const std::vector<char*> arguments = NullTerminated(command);
  const std::vector<char*> variables = NullTerminated(environment);

  id_ = fork();
  if (id_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start " + name_);
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open(input.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(output.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(errors.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), STDERR_FILENO);
  execvpe(arguments[0], arguments.data(), variables.data());
  _exit(127);  // A shell's "command not found".
}

Process::~Process() {
  if (exit_code_) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Process::Running() {
  int status = 0;
  if (!exit_code_ && waitpid(id_, &status, WNOHANG) == id_) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !exit_code_;
}

void Process::Signal(int signal) {
  if (Running()) kill(id_, signal);
}

std::string Process::WaitForLine(std::string_view text) {
  std::optional<std::string> line;
  const bool settled = Eventually([&] {
    const bool ended = !Running();
    line = WholeLineWith(Errors(), text);
    if (!line) line = WholeLineWith(Output(), text);
    return line || ended;
  });
  if (line) return *line;
  throw std::runtime_error(
      fmt::format("{} {} without printing '{}':\n{}", name_,
                  settled ? fmt::format("exited with {}", *exit_code_) : "ran on", text, Errors()));
}

Outcome Process::Wait(std::chrono::milliseconds limit) {
  if (!Eventually([this] { return !Running(); }, limit)) {
    throw std::runtime_error(fmt::format("{} did not end:\n{}", name_, Errors()));
  }
  return {.exit_code = *exit_code_, .output = Output(), .errors = Errors()};
}

Outcome Process::Stop(int signal) {
  Signal(signal);
  return Wait();
}

Outcome RunRadartrack(std::vector<std::string> arguments, const ProcessOptions& options) {
  arguments.insert(arguments.begin(), Program("radartrack"));
  return Process(std::move(arguments), options).Wait();
}

}  // namespace radartrack::test
