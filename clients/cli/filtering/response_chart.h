#pragma once

#include <string>

#include "radartrack/core/evaluation/gain_analysis.h"

namespace radartrack::cli {

// An SVG picture of the position's step and frequency responses. `analysis` is that of `gains`.
std::string DrawResponses(const Gains& gains, double interval_s, const GainAnalysis& analysis);

}  // namespace radartrack::cli
