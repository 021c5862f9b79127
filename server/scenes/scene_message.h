#pragma once

#include "radartrack/server/scenes/scene.h"

namespace radartrack::server {

// A scene as the API describes it. That of a report has no configuration.
v1::Scene MessageOf(const SceneReport& report);
v1::Scene MessageOf(const Scene& scene);

}  // namespace radartrack::server
