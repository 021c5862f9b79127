#include "radartrack/server/http/wire.h"

#include <fmt/core.h>

#include <boost/beast/http/status.hpp>

namespace radartrack::server {

namespace http = boost::beast::http;

std::variant<HttpRequest, HttpResponse> InterpretRequest(const HttpParser& parser,
                                                         const boost::system::error_code& error) {
  if (error == http::error::header_limit) {
    return HttpResponse{431,
                        fmt::format("a request is limited to {} bytes\n", kMaxHttpRequestBytes)};
  }
  if (error) return HttpResponse{400, fmt::format("this is not HTTP/1.1: {}\n", error.message())};

  const auto& message = parser.get();
  if (message.method() != http::verb::get && message.method() != http::verb::head) {
    return HttpResponse{.status = 405,
                        .body = "only GET and HEAD are served\n",
                        .headers = {{"Allow", "GET, HEAD"}}};
  }
  for (const char* name : {"Host", "Origin", "Authorization"}) {
    if (message.count(name) > 1) {
      return HttpResponse{400, fmt::format("the {} header is given twice\n", name)};
    }
  }
  return HttpRequest{.target = std::string(message.target()),
                     .host = std::string(message["Host"]),
                     .origin = std::string(message["Origin"]),
                     .fetch_site = std::string(message["Sec-Fetch-Site"]),
                     .authorization = std::string(message["Authorization"])};
}

std::string SerialiseHead(const HttpResponse& response) {
  std::string head = fmt::format(
      "HTTP/1.1 {} {}\r\n"
      "Content-Type: {}\r\n"
      "Connection: close\r\n"
      "Cache-Control: no-store\r\n"
      "X-Content-Type-Options: nosniff\r\n"
      "X-Frame-Options: DENY\r\n"
      "Cross-Origin-Resource-Policy: same-origin\r\n"
      "Referrer-Policy: no-referrer\r\n",
      response.status, std::string(http::obsolete_reason(http::int_to_status(response.status))),
      response.content_type);
  if (!response.stream) head += fmt::format("Content-Length: {}\r\n", response.body.size());
  for (const auto& [name, value] : response.headers) head += fmt::format("{}: {}\r\n", name, value);
  return head + "\r\n";
}

}  // namespace radartrack::server
