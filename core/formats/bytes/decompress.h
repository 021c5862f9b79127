#pragma once

#include <memory>
#include <string_view>

#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack {

// "gzip" or "zstd" if `source` starts as such a stream, and otherwise empty.
std::string_view CompressionOf(ByteSource& source);

// The bytes inside `source`, or `source` itself if it is not compressed. Streams joined end to end
// are read as one. One that is cut short gives what it has and is a loss in `report`, which must
// outlive the result. A damaged one throws FormatError.
std::unique_ptr<ByteSource> Decompress(std::unique_ptr<ByteSource> source, ReadReport& report);

}  // namespace radartrack
