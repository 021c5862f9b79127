#include "radartrack/core/formats/text/plot_words.h"

#include <fmt/compile.h>

#include <algorithm>

#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

std::string ModeAText(std::uint32_t code) { return fmt::format(FMT_COMPILE("{:04o}"), code); }
std::string ModeSText(std::uint32_t address) { return fmt::format(FMT_COMPILE("{:06X}"), address); }

std::string FlagWords(const TargetFlags& flags) {
  std::string words;
  for (const auto& [word, flag] : kFlagNames) {
    if (flags.*flag) words.append(words.empty() ? "" : " ").append(word);
  }
  return words;
}

std::optional<TargetFlags> ParseFlagWords(std::string_view words) {
  TargetFlags flags;
  const std::string normal = NormalName(words);
  for (std::string_view rest = normal; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find('_'));
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    const auto* known = std::ranges::find_if(
        kFlagNames, [&](const auto& flag_word) { return flag_word.first == word; });
    if (known == std::end(kFlagNames)) return std::nullopt;
    flags.*known->second = true;
  }
  return flags;
}

std::optional<PlotSource> ParsePlotSource(std::string_view name) {
  const std::string normal = NormalName(name);
  if (normal == "adsb") return PlotSource::kAdsB;
  for (int i = 0; i <= static_cast<int>(PlotSource::kSystemTrack); ++i) {
    if (Name(static_cast<PlotSource>(i)) == normal) return static_cast<PlotSource>(i);
  }
  return std::nullopt;
}

}  // namespace radartrack
