#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>

#include "radartrack/server/http/message.h"

// HTTP/1.1 as bytes. A connection carries one request, which has no body.
namespace radartrack::server {

inline constexpr std::size_t kMaxHttpRequestBytes = 16384;

struct IncompleteRequest {};

struct ParsedRequest {
  HttpRequest request;
  bool head_only = false;
};

// The request that `bytes` start with, or the response that refuses it.
std::variant<IncompleteRequest, ParsedRequest, HttpResponse> ParseHttpRequest(
    std::string_view bytes);

// The status line and the headers. They forbid caching, sniffing, framing and use by other sites.
std::string SerialiseHead(const HttpResponse& response);

}  // namespace radartrack::server
