#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "radartrack/server/scenes/history/history.h"
#include "radartrack/server/scenes/subscription.h"

namespace radartrack::server {

// A subscriber's place in a scene's events, which it reads from the history. Each delivery's
// `encoded_updates` hold events. Those that have left memory are fetched on another thread.
std::unique_ptr<Subscription> SubscribeToEvents(std::shared_ptr<History> history,
                                                std::uint64_t epoch, const EventOptions& options,
                                                std::function<void()> on_ready);

}  // namespace radartrack::server
