#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/tracker.h"

// Each throws a Refusal that names the broken rule or the cause.
namespace radartrack::server {

void CheckSceneName(std::string_view name);
void CheckConfig(const SceneConfig& config);
void CheckAdjustment(const Tracker& tracker, const SceneConfig& config);
// Runs `write`, which writes to the store.
void RefuseIfNotStored(const std::function<void()>& write);
// The number in a page's token, or 0 for none.
std::uint64_t ParsePageToken(const std::string& token);

}  // namespace radartrack::server
