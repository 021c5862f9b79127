#pragma once

#include <optional>

#include "radartrack/core/formats/asterix/decoder_options.h"
#include "radartrack/core/formats/framing/framing.h"

namespace radartrack {

// What an ASTERIX log cannot say of itself.
struct AsterixOptions {
  std::optional<Framing> framing;  // If it is set, the log is taken for ASTERIX.
  asterix::DecoderOptions decoding;
};

}  // namespace radartrack
