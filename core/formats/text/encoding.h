#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "radartrack/core/formats/bytes/byte_source.h"

namespace radartrack {

inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// `source` in UTF-8, without a byte-order mark. Its encoding is the one that such a mark shows,
// else `encoding`, else UTF-16 if it looks so. Failing all three it is left as it is, so binary
// data passes through. Throws FormatError if `encoding` is unknown.
std::unique_ptr<ByteSource> DecodeText(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding);

std::string Windows1252ToUtf8(std::string_view text);

}  // namespace radartrack
