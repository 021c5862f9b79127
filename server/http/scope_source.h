#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

class Peers;

// Where a scope's picture comes from: this server's scene, or its owner in a cluster. Nothing of
// it waits.
struct ScopeSource {
  std::string name;
  std::unique_ptr<Subscription> subscription;  // A conflated one, like any other.
  // Nothing until the owner has first answered. Throws Refusal.
  std::function<std::optional<v1::Scene>()> describe;
  // Every scene's name, and whether it has tracks.
  std::function<std::map<std::string, bool>()> list_scenes;
};

// `scenes` and `peers`, which may be null, must outlive the result. Throws Refusal.
ScopeSource OpenScopeSource(const Scenes& scenes, Peers* peers, const std::string& scene,
                            const std::string& authorization);

}  // namespace radartrack::server
