#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace radartrack::server {

// What matters of a GET or HEAD request. A header that is absent is empty.
struct HttpRequest {
  std::string target;  // The path and the query, as sent.
  std::string host;
  std::string origin;
  std::string fetch_site;  // Sec-Fetch-Site: how a browser's page is related to this server.
  std::string authorization;
};

struct StreamPiece {
  std::string text;
  bool more = false;  // Whether to ask again at once, rather than after a pause.
};

struct HttpResponse {
  unsigned status = 200;
  std::string body;
  std::string content_type = "text/plain; charset=utf-8";
  std::vector<std::pair<std::string, std::string>> headers;
  // If set, it gives the body in place of `body`, until it gives nothing. It is not called until
  // the piece before has been sent, so a slow client holds one piece and no more.
  std::function<std::optional<StreamPiece>()> stream;
};

using HttpHandler = std::function<HttpResponse(const HttpRequest&)>;

}  // namespace radartrack::server
