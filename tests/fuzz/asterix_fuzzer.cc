// The guess at the framing, every framing but captures, the decoders and the clock.

#include "radartrack/tests/fuzz/harness.h"

// The first byte chooses the framing. The guess tries them all, so it has no more than one share.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace radartrack;
  if (size == 0) return 0;
  LogOptions options{.format = "asterix"};
  const std::size_t choice = data[0] % (kFramingNames.size() + 1);
  if (choice < kFramingNames.size()) options.asterix.framing = static_cast<Framing>(choice);
  fuzz::ReadPlots(fuzz::Text(data + 1, size - 1), options);
  return 0;
}
