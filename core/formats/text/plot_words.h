#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/plot.h"

// A plot's codes, source and flags as files spell them.
namespace radartrack {

// These give four octal digits, and six hexadecimal ones.
std::string ModeAText(std::uint32_t code);
std::string ModeSText(std::uint32_t address);

// The flags that are set, with spaces between, as in "test spi".
std::string FlagWords(const TargetFlags& flags);
// Nothing if one of the words is no flag.
std::optional<TargetFlags> ParseFlagWords(std::string_view words);

// The source that has this Name, in any case and punctuation.
std::optional<PlotSource> ParsePlotSource(std::string_view name);

}  // namespace radartrack
