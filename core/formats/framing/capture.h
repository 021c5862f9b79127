#pragma once

#include <memory>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// The ASTERIX datagrams of a pcap or pcapng capture, on whatever ports, each given once. Other
// traffic is counted as skipped. `report` must outlive the result. Throws FormatError.
std::unique_ptr<DatagramSource> OpenCapture(std::unique_ptr<ByteSource> log, ReadReport& report);

}  // namespace radartrack::asterix
