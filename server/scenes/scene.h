#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/scenes/scene_report.h"
#include "radartrack/server/scenes/subscription.h"

namespace radartrack::server {

// One independent picture, whose tracker runs on its own strand. Thread-safe.
class Scene {
 public:
  const std::string& name() const;
  // As of the latest input applied. It does not wait for the strand.
  SceneReport Report() const;

  // Queues live inputs from a source that cannot wait. If there is no room they are counted in
  // SceneReport::plots_dropped, and the result is false.
  bool Offer(std::vector<Input> inputs);

  // `on_ready` is called on any thread, perhaps just after the subscription was destroyed, so it
  // should hold its owner by a weak_ptr. Throws Refusal.
  std::unique_ptr<Subscription> Subscribe(SubscriptionOptions options,
                                          std::function<void()> on_ready);
};

}  // namespace radartrack::server
