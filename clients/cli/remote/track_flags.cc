#include "radartrack/clients/cli/remote/track_flags.h"

#include <algorithm>
#include <sstream>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/core/formats/text/utf8.h"

namespace radartrack::cli {
namespace {

Region ParseRegion(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream numbers(text);
  Region region;
  auto& [low, high] = region;
  if (!(numbers >> low.x >> low.y >> high.x >> high.y) || !numbers.eof() || low.x > high.x ||
      low.y > high.y) {
    throw UsageError("give four numbers, the south-west corner first, such as 0,0,5000,8000");
  }
  return region;
}

}  // namespace

void DeclareRegion(Flags& flags, std::optional<Region>& region) {
  flags.AddParsed(
      "--region", "X0,Y0,X1,Y1", [&region](const auto& text) { region = ParseRegion(text); },
      "Only inside this rectangle, in metres");
}

Labels::value_type ParseLabel(const std::string& text) {
  if (!IsUtf8(text)) throw UsageError("a label must be UTF-8");
  const std::size_t equals = text.find('=');
  return {text.substr(0, equals), equals == std::string::npos ? "" : text.substr(equals + 1)};
}

}  // namespace radartrack::cli
