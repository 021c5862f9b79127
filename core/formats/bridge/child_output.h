#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/core/formats/bytes/byte_source.h"

namespace radartrack {

// The standard output of a program on the PATH, which is started with `arguments` and no shell.
// It is given `input`, if there is any. Null if there is no such program. `on_wait` is called
// before waiting for an input that is live. Reading throws FormatError at the end if the program
// failed.
std::unique_ptr<ByteSource> StartChild(std::vector<std::string> arguments,
                                       std::unique_ptr<ByteSource> input,
                                       std::function<void()> on_wait);

}  // namespace radartrack
