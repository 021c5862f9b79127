#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "radartrack/core/formats/bytes/byte_source.h"

namespace radartrack {

// A scene file, however it was saved, as UTF-8 with line feeds. Throws FormatError if it is too
// large, or has a key of so many parts that it would exhaust the TOML parser's stack.
std::string ReadSceneText(std::unique_ptr<ByteSource> source);

// Advice on an unknown `key`: the one of `known` that it resembles, or else all of them.
std::string SuggestKey(std::string_view key, std::span<const std::string_view> known);

}  // namespace radartrack
