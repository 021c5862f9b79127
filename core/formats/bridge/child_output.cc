#include "radartrack/core/formats/bridge/child_output.h"

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "radartrack/core/formats/input_reader.h"

namespace radartrack {
namespace {

// One socket is both the child's input and its output. Unlike a pipe, it can be written to without
// the risk of SIGPIPE.
class ChildOutput final : public ByteSource {
 public:
  ChildOutput(std::string name, pid_t child, int socket, std::unique_ptr<ByteSource> input,
              std::function<void()> on_wait)
      : name_(std::move(name)),
        child_(child),
        socket_(socket),
        input_(std::move(input)),
        on_wait_(std::move(on_wait)) {
    if (!input_) EndInput();
  }
  ChildOutput(const ChildOutput&) = delete;
  ChildOutput& operator=(const ChildOutput&) = delete;

  ~ChildOutput() override {
    if (child_ != 0) kill(child_, SIGTERM);  // It then removes its temporary files.
    close(socket_);
    if (child_ != 0) Reap();
  }

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override {
    constexpr int kLookAtInputEveryMs = 10;
    for (;;) {
      const ssize_t count = recv(socket_, bytes, capacity, MSG_DONTWAIT);
      if (count > 0) return count;
      if (count == 0 || (errno != EAGAIN && errno != EINTR)) break;
      const bool starved = feeding_ && input_->Buffered().empty() && input_->MayWait();
      if (starved && on_wait_) on_wait_();
      pollfd request{.fd = socket_, .events = POLLIN};
      if (feeding_ && !starved) request.events |= POLLOUT;
      poll(&request, 1, starved ? kLookAtInputEveryMs : -1);
      if ((request.revents & POLLOUT) != 0) Feed();
    }
    if (const int status = Reap(); status != 0) {
      throw FormatError(WIFEXITED(status)
                            ? fmt::format("{} failed, with code {}", name_, WEXITSTATUS(status))
                            : fmt::format("{} was ended by signal {}", name_, WTERMSIG(status)));
    }
    return 0;
  }

  void Feed() {
    const std::string_view bytes = input_->Peek(1);
    if (bytes.empty()) return EndInput();
    const ssize_t count = send(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count >= 0) return input_->Consume(count);
    if (errno != EAGAIN && errno != EINTR) EndInput();
  }

  void EndInput() {
    shutdown(socket_, SHUT_WR);
    feeding_ = false;
  }

  int Reap() {
    int status = 0;
    while (waitpid(child_, &status, 0) < 0 && errno == EINTR) {
    }
    child_ = 0;
    return status;
  }

  std::string name_;
  pid_t child_;
  int socket_;
  std::unique_ptr<ByteSource> input_;
  std::function<void()> on_wait_;
  bool feeding_ = true;
};

}  // namespace

std::unique_ptr<ByteSource> StartChild(std::vector<std::string> arguments,
                                       std::unique_ptr<ByteSource> input,
                                       std::function<void()> on_wait) {
  const auto failure = [&](int cause) {
    return FormatError(fmt::format("{} cannot be started: {}", arguments[0],
                                   std::generic_category().message(cause)));
  };
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) throw failure(errno);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (input) posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int cause = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (cause != 0) close(ends[0]);
  if (cause == ENOENT) return nullptr;
  if (cause != 0) throw failure(cause);
  return std::make_unique<ChildOutput>(arguments[0], child, ends[0], std::move(input),
                                       std::move(on_wait));
}

}  // namespace radartrack
