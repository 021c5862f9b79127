#pragma once

#include <optional>
#include <span>
#include <string>

#include "radartrack/server/http/message.h"

// Keeps the pages of other sites, open in a user's browser, from reading this server. Each check
// gives the response that refuses the request, or nothing.
namespace radartrack::server {

// Another site can point a name of its own at this server, and so make it the same origin. Hence
// the request must call the server by an IP address, by "localhost", or by one of `names`.
std::optional<HttpResponse> CheckHost(const HttpRequest& request,
                                      std::span<const std::string> names);

// A browser says which page a request comes from. It must be this server's, or none.
std::optional<HttpResponse> CheckOrigin(const HttpRequest& request);

}  // namespace radartrack::server
