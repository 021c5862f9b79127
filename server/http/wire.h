#pragma once

// clang-format off
#include <utility>  // Boost 1.74's Asio forgets it.
// clang-format on
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <cstddef>
#include <string>
#include <variant>

#include "radartrack/server/http/message.h"

// HTTP/1.1 as bytes. A connection carries one request, which has no body.
namespace radartrack::server {

inline constexpr std::size_t kMaxHttpRequestBytes = 16384;

using HttpParser = boost::beast::http::request_parser<boost::beast::http::empty_body>;

// The request that `parser` has read, ending with `error`, or the response that refuses it.
std::variant<HttpRequest, HttpResponse> InterpretRequest(const HttpParser& parser,
                                                         const boost::system::error_code& error);

// The status line and the headers. They forbid caching, sniffing, framing and use by other sites.
std::string SerialiseHead(const HttpResponse& response);

}  // namespace radartrack::server
