#pragma once

#include "radartrack/server/scenes/history/history.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {

// One page of the answer. It may wait for the store, but holds up no input. A page's token is the
// sequence number that the search has reached. Throws Refusal.
v1::GetHistoryResponse QueryHistory(const History& history, const v1::GetHistoryRequest& request);

}  // namespace radartrack::server
