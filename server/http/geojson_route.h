#pragma once

#include <memory>

#include "radartrack/server/http/message.h"
#include "radartrack/server/scenes/subscription.h"

namespace radartrack::server {

// The picture in a new subscription's first snapshot, as GeoJSON. If that is still to come from
// another server, the body follows when it has. Throws Refusal.
HttpResponse AnswerWithPicture(std::shared_ptr<Subscription> subscription);

}  // namespace radartrack::server
