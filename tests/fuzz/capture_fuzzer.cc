// pcap and pcapng, the link and IP layers, fragments and duplicates.

#include "radartrack/tests/fuzz/harness.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace radartrack;
  fuzz::ReadPlots(fuzz::Text(data, size), {.asterix = {Framing::kPcap}});
  return 0;
}
