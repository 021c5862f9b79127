#pragma once

#include <optional>
#include <string>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/core/tracking/track_filter.h"

// What the commands that choose among a server's tracks share.
namespace radartrack::cli {

void DeclareRegion(Flags& flags, std::optional<Region>& region);

// Takes KEY=VALUE, or a KEY alone, whose value is then empty.
Labels::value_type ParseLabel(const std::string& text);

}  // namespace radartrack::cli
