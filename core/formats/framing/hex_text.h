#pragma once

#include <memory>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/framing/lookahead.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// The datagrams of a text with one on each line, or of a plain dump of bare blocks whose lines
// break anywhere. `bytes` and `report` must outlive the result.
std::unique_ptr<DatagramSource> OpenHexText(Lookahead& bytes, ReadReport& report);

}  // namespace radartrack::asterix
