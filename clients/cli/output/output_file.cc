#include "radartrack/clients/cli/output/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "radartrack/clients/cli/arguments/command.h"

namespace radartrack::cli {
namespace {

constexpr std::size_t kOutputBufferBytes = 1 << 16;

bool IsRegularFile(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

void RefuseToOverwrite(const std::string& output, const std::string& input) {
  namespace fs = std::filesystem;
  std::error_code absent;
  if (!fs::is_regular_file(output, absent)) return;
  const fs::path source = input == "-" ? "/dev/stdin" : input;
  // A folder is an input when it holds a server's recording.
  if (fs::equivalent(output, source, absent) ||
      fs::equivalent(fs::canonical(output, absent).parent_path(), source, absent)) {
    throw UsageError(fmt::format("the output would overwrite the input {}", source.string()));
  }
}

}  // namespace

CLI::Option* DeclareOutput(Flags& flags, std::string& path, const std::string& what) {
  return flags.Add("-o,--output", "FILE", path, "Write " + what + " here, not to standard output");
}

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& inputs)
    : path_(path == "-" ? "" : path), descriptor_(STDOUT_FILENO) {
  for (const std::string& input : inputs) {
    RefuseToOverwrite(path_.empty() ? "/dev/stdout" : path_, input);
  }
  stream_.exceptions(std::ios::badbit);
  if (path_.empty()) return;
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
  created_ = descriptor_ >= 0;
  if (!created_) descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT, 0666);
  if (descriptor_ < 0) Fail();
}

OutputFile::~OutputFile() {
  if (path_.empty() || descriptor_ < 0) return;
  close(descriptor_);
  if (created_ && untouched_) unlink(path_.c_str());
}

void OutputFile::Close() {
  sync();
  if (!path_.empty() && close(std::exchange(descriptor_, -1)) != 0) Fail();
}

OutputFile::int_type OutputFile::overflow(int_type letter) {
  const char byte = traits_type::to_char_type(letter);
  if (letter != traits_type::eof()) xsputn(&byte, 1);
  return traits_type::not_eof(letter);
}

std::streamsize OutputFile::xsputn(const char* bytes, std::streamsize count) {
  const std::string_view text(bytes, count);
  if (pending_.size() + text.size() < kOutputBufferBytes) {
    pending_ += text;
  } else {
    sync();
    WriteOut(text);
  }
  return count;
}

int OutputFile::sync() {
  WriteOut(pending_);
  pending_.clear();
  return 0;
}

void OutputFile::WriteOut(std::string_view bytes) {
  if (std::exchange(untouched_, false) && !path_.empty() && IsRegularFile(descriptor_) &&
      ftruncate(descriptor_, 0) != 0) {
    Fail();
  }
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) Fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::Fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          "cannot write " + (path_.empty() ? "to standard output" : path_));
}

}  // namespace radartrack::cli
