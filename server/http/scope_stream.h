#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "radartrack/server/access/tokens.h"
#include "radartrack/server/http/message.h"
#include "radartrack/server/http/scope_source.h"

namespace radartrack::server {

// A scene's picture for the scope, as an endless body of JSON lines: see StreamLine in
// server/scope/live_stream.js. It names only the scenes that the token's `permit` covers, and ends
// once that no longer covers this one. `map` must outlive the response.
HttpResponse OpenScopeStream(ScopeSource source, std::function<Permit()> permit,
                             std::string_view map, std::uint16_t grpc_port);

}  // namespace radartrack::server
