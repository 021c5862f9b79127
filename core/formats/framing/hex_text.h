#pragma once

#include <memory>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// The datagrams of a text with one on each line, or of a plain dump of bare blocks whose lines
// break anywhere. `report` must outlive the result.
std::unique_ptr<DatagramSource> OpenHexText(std::unique_ptr<ByteSource> text, ReadReport& report);

}  // namespace radartrack::asterix
