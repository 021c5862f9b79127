#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radartrack/server/access/access.h"
#include "radartrack/server/http/http_options.h"
#include "radartrack/server/http/listener.h"
#include "radartrack/server/http/scope_history.h"
#include "radartrack/server/metrics/metrics.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

class Peers;

// The HTTP port: the scope and its stream, /metrics, /healthz and /readyz. What tells of the scenes
// needs the role read. No part of a request is ever logged.
class HttpServer {
 public:
  // The references must outlive it, as must `peers`, which is null unless the server is in a
  // cluster. Throws std::runtime_error if it may not or cannot listen.
  HttpServer(const HttpOptions& options, const Scenes& scenes, Peers* peers, const Access& access,
             Metrics& metrics);

  // For the command that an empty scene suggests.
  void SetGrpcPort(std::uint16_t port) { grpc_port_ = port; }

  // Takes the certificates that the Access has now. Throws std::runtime_error.
  void RenewTls();

 private:
  HttpResponse Route(const HttpRequest& request);
  HttpResponse ServePage(const HttpRequest& request) const;
  // Finds the scene that the request names, and checks that the token may read it.
  using SceneHandler = std::function<HttpResponse(const std::string& scene)>;
  HttpResponse ServeScene(const HttpRequest& request, const SceneHandler& serve) const;
  HttpResponse ServeMetrics(const HttpRequest& request) const;
  HttpResponse ServeReadiness(const HttpRequest& request) const;
  // With no `scene`, the token must be good for all.
  std::optional<HttpResponse> CheckToken(const Permit& permit,
                                         std::optional<std::string_view> scene) const;

  const Scenes& scenes_;
  Peers* peers_;
  const Access& access_;
  const Metrics& metrics_;
  std::atomic<std::uint64_t>& refused_logins_;
  std::vector<std::string> host_names_;
  const std::string map_;  // As the scope reads it.
  std::atomic<std::uint16_t> grpc_port_ = 0;
  ScopeHistory history_;
  std::optional<HttpListener> listener_;  // Last, since its thread uses the rest.
};

}  // namespace radartrack::server
