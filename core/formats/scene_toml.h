#pragma once

#include <string>
#include <string_view>

#include "radartrack/core/tracking/scene_config.h"

namespace radartrack {

// Both give a configuration that passes Validate. An unknown key, a wrong type or a broken rule
// throws a FormatError that names the file, the line, the key and the rule.
SceneConfig ReadSceneToml(const std::string& path);
SceneConfig ParseSceneToml(std::string_view text, std::string_view name = "scene.toml");

// The text that parses back to `config`. Keys that are unset or at their default are left out.
std::string FormatSceneToml(const SceneConfig& config);

}  // namespace radartrack
