#pragma once

#include <ostream>
#include <streambuf>
#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/flags.h"

namespace radartrack::cli {

// Declares -o and --output. `what` is what gets written, such as "the tracks".
CLI::Option* DeclareOutput(Flags& flags, std::string& path, const std::string& what);

// Where a command's data goes: a file, or standard output if the path is empty or "-".
//
// An existing file keeps its content until the first bytes are written out, so a command that fails
// early destroys nothing. A failure to open, write or close throws, and names the file and cause.
class OutputFile : private std::streambuf {
 public:
  // Refuses a path that is the same file as one of `inputs`, where "-" is standard input.
  explicit OutputFile(const std::string& path, const std::vector<std::string>& inputs = {});
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  // Without Close, drops what is still buffered, and removes a new file that is still empty.
  ~OutputFile() override;

  std::ostream& stream() { return stream_; }
  void Close();

 private:
  int_type overflow(int_type letter) override;
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  int sync() override;
  void WriteOut(std::string_view bytes);
  [[noreturn]] void Fail() const;

  std::string path_;  // Empty for standard output.
  int descriptor_;
  bool created_ = false;
  bool untouched_ = true;
  std::string pending_;
  std::ostream stream_{this};
};

}  // namespace radartrack::cli
