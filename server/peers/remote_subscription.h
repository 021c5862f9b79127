#pragma once

#include <functional>
#include <memory>
#include <string>

#include "radartrack/server/peers/peers.h"
#include "radartrack/server/scenes/subscription.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {

// As Scene::Subscribe or SubscribeEvents, for a scene that another server owns. Each delivery's
// `encoded_updates` is the owner's whole response, so its cursor is left unset. The first may take
// a while to come.
std::unique_ptr<Subscription> SubscribeAtOwner(Peers& peers, const std::string& scene,
                                               PeerRequest request, std::string message,
                                               std::function<void()> on_ready);

}  // namespace radartrack::server
