#include "radartrack/core/formats/framing/unframe.h"

#include <utility>

#include "radartrack/core/formats/framing/block_scanner.h"
#include "radartrack/core/formats/framing/capture.h"
#include "radartrack/core/formats/framing/hex_text.h"

namespace radartrack::asterix {

std::unique_ptr<DatagramSource> Unframe(std::unique_ptr<ByteSource> log, Framing framing,
                                        ReadReport& report) {
  if (framing == Framing::kPcap) return OpenCapture(std::move(log), report);
  if (framing == Framing::kHex) return OpenHexText(std::move(log), report);
  return std::make_unique<BlockScanner>(std::move(log), framing, report);
}

}  // namespace radartrack::asterix
