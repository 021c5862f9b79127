// Encodings, CSV and JSON Lines.

#include "radartrack/tests/fuzz/harness.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace radartrack;
  const std::string_view text = fuzz::Text(data, size);
  fuzz::ReadPlots(text, {.format = text.starts_with('{') ? "jsonl" : "csv"});
  return 0;
}
