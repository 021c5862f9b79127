#pragma once

#include <unistd.h>

#include <ostream>
#include <sstream>

#include "radartrack/clients/cli/output/console.h"

namespace radartrack::cli {

// Rows on their way to standard output. A terminal would obey what a callsign or a label holds, so
// it is given escapes. A file or a pipe is given the text as it is.
class RowOutput {
 public:
  explicit RowOutput(std::ostream& out, bool is_standard_output = true)
      : out_(out), to_terminal_(is_standard_output && isatty(STDOUT_FILENO) == 1) {}

  std::ostream& stream() { return to_terminal_ ? held_ : out_; }
  // To be called after the writer of the rows has been flushed.
  void Show() {
    out_ << Printable(held_.str()) << std::flush;
    held_.str({});
  }

 private:
  std::ostream& out_;
  bool to_terminal_;
  std::ostringstream held_;
};

}  // namespace radartrack::cli
