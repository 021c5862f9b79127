#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "radartrack/server/scenes/scene.h"

namespace radartrack::server {

inline constexpr std::string_view kDefaultScene = "default";

// All of a server's scenes, and the threads that run them. Thread-safe.
class Scenes {
 public:
  // An empty name means the default scene, which always exists. Throws Refusal.
  std::shared_ptr<Scene> Find(std::string_view name) const;
  // In order of name.
  std::vector<SceneReport> Reports() const;
  // Why the server should not be sent work now, such as a full disk; empty when it is ready.
  std::string Trouble() const;
};

}  // namespace radartrack::server
