#include "radartrack/core/formats/text/fate_words.h"

#include <fmt/core.h>

namespace radartrack {

std::string DescribeFates(const FateCounts& counts) {
  std::string text;
  for (std::size_t i = 0; i < kFateNames.size(); ++i) {
    if (counts.counts[i] == 0) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", counts.counts[i], kFateNames[i]);
  }
  return text;
}

}  // namespace radartrack
