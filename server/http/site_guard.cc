#include "radartrack/server/http/site_guard.h"

#include <arpa/inet.h>
#include <strings.h>

#include <algorithm>

namespace radartrack::server {
namespace {

bool SameName(const std::string& a, const std::string& b) {
  return a.size() == b.size() && strcasecmp(a.c_str(), b.c_str()) == 0;
}

std::string WithoutPort(const std::string& host) {
  const std::size_t colon = host.find_last_not_of("0123456789");
  return colon != std::string::npos && host[colon] == ':' ? host.substr(0, colon) : host;
}

bool IsIpAddress(const std::string& name) {
  in6_addr parsed{};
  if (name.starts_with('[') && name.ends_with(']')) {
    return inet_pton(AF_INET6, name.substr(1, name.size() - 2).c_str(), &parsed) == 1;
  }
  return inet_pton(AF_INET, name.c_str(), &parsed) == 1;
}

}  // namespace

std::optional<HttpResponse> CheckHost(const HttpRequest& request,
                                      std::span<const std::string> names) {
  const std::string name = WithoutPort(request.host);
  const auto is_name = [&](const std::string& known) { return SameName(name, WithoutPort(known)); };
  if (IsIpAddress(name) || is_name("localhost") || std::ranges::any_of(names, is_name)) return {};
  return HttpResponse{403,
                      "the server does not know itself by the name in the Host header: use its IP "
                      "address, or start it with --http-host NAME\n"};
}

std::optional<HttpResponse> CheckOrigin(const HttpRequest& request) {
  // Behind a proxy that ends TLS, the page's scheme is not the port's.
  const bool own_origin = request.origin.empty() ||
                          SameName(request.origin, "http://" + request.host) ||
                          SameName(request.origin, "https://" + request.host);
  const bool own_site = request.fetch_site.empty() || request.fetch_site == "none" ||
                        request.fetch_site == "same-origin";
  if (own_origin && own_site) return {};
  return HttpResponse{403, "the pages of other sites may not read this server\n"};
}

}  // namespace radartrack::server
