#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/evaluation/identity_scorer.h"
#include "radartrack/core/evaluation/truth.h"
#include "radartrack/core/formats/text/text_options.h"
#include "radartrack/core/tracking/track_update.h"

// The tables that a score is made from. Targets and tracks may have any text for a name, and are
// numbered as they appear. A score from part of a table would mislead, so any bad row throws a
// FormatError that names the file and the line.
namespace radartrack::cli {

inline constexpr double kMinCutoffM = 1e-3;
inline constexpr double kMaxCutoffM = 1e7;

struct Truth {
  std::vector<TruthState> states;  // Sorted by time.
  std::vector<std::string> names;  // Of the targets, by their numbers.
};

Truth ReadTruth(const std::string& path, const TextOptions& options);

void ReadOrigins(const std::string& path, const TextOptions& options, IdentityScorer& scorer);

// Gives each row's time, id, status, horizontal state and, where present, covariance and plot.
void ReadTracks(const std::string& path, const TextOptions& options, bool need_plots,
                const std::function<void(const TrackUpdate&)>& take);

// The number in the cutoff_m.txt beside a file of truth or origins, if there is such a file.
std::optional<double> ReadCutoffBeside(const std::string& table_path);

}  // namespace radartrack::cli
