#pragma once

#include <memory>

#include "radartrack/core/formats/asterix/datagram.h"
#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/framing/framing.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::asterix {

// The datagrams of `log`. `report` must outlive the result. Throws FormatError.
std::unique_ptr<DatagramSource> Unframe(std::unique_ptr<ByteSource> log, Framing framing,
                                        ReadReport& report);

}  // namespace radartrack::asterix
