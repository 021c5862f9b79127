#include "radartrack/server/http/http_server.h"

#include <fmt/core.h>
#include <google/protobuf/util/json_util.h>

#include "radartrack/core/formats/scope/scope_map.h"
#include "radartrack/scope/page.h"
#include "radartrack/server/http/geojson_route.h"
#include "radartrack/server/http/scope_stream.h"
#include "radartrack/server/http/site_guard.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

// The value of `name` in the query of `target`, with its percent escapes undone, or else empty.
std::string QueryValue(std::string_view target, std::string_view name) {
  std::size_t start = target.find(fmt::format("?{}=", name));
  if (start == std::string_view::npos) start = target.find(fmt::format("&{}=", name));
  if (start == std::string_view::npos) return {};
  const std::string_view rest = target.substr(start + name.size() + 2);
  return UndoPercentEscapes(rest.substr(0, rest.find('&')));
}

// The query is a GetHistoryRequest in protobuf's JSON.
v1::GetHistoryRequest HistoryQueryOf(std::string_view target, const std::string& scene) {
  v1::GetHistoryRequest request;
  if (!google::protobuf::util::JsonStringToMessage(QueryValue(target, "query"), &request).ok())
    throw Refusal(Refusal::Kind::kInvalid, "the query is not a GetHistoryRequest in JSON");
  request.set_scene(scene);
  return request;
}

unsigned HttpStatusOf(const Refusal& refusal) {
  if (refusal.kind() == Refusal::Kind::kInvalid) return 400;
  return refusal.kind() == Refusal::Kind::kNotFound ? 404 : 503;
}

}  // namespace

HttpServer::HttpServer(const HttpOptions& options, const Scenes& scenes, Peers* peers,
                       const Access& access, Metrics& metrics)
    : scenes_(scenes),
      peers_(peers),
      access_(access),
      metrics_(metrics),
      refused_logins_(metrics.RefusedLogins("http")),
      host_names_(options.host_names),
      map_((options.map_file.empty() ? ScopeMap() : ReadScopeMap(options.map_file)).json),
      history_(scenes, peers) {
  if (options.address == "off") return;
  const Address address =
      ParseAddress("--http", options.address.empty() ? kDefaultHttpAddress : options.address);
  access.CheckListener("--http", address.host);
  host_names_.push_back(address.host);
  try {
    listener_.emplace(address, access.tls(),
                      [this](const HttpRequest& request) { return Route(request); });
  } catch (const ListenError& error) {
    if (!options.address.empty()) throw;
    LogWarning("http-listen", fmt::format("{}; there is no scope or /metrics unless --http gives "
                                          "another address",
                                          error.what()));
    return;
  }
  LogInfo(fmt::format("HTTP listening on {0} (the scope is at {1}://{0}/)",
                      ToString(listener_->address()), access.tls() ? "https" : "http"));
}

void HttpServer::RenewTls() {
  if (const auto tls = access_.tls(); tls && listener_) listener_->RenewTls(*tls);
}

HttpResponse HttpServer::Route(const HttpRequest& request) {
  const std::string path = request.target.substr(0, request.target.find('?'));
  if (path == "/") return ServePage(request);
  if (path == "/scope/stream") {
    return ServeScene(request, [&](const std::string& scene) {
      const auto permit = [this, token = request.authorization] {
        return access_.Check(token, Role::kRead);
      };
      return OpenScopeStream(OpenScopeSource(scenes_, peers_, scene, request.authorization), permit,
                             map_, grpc_port_);
    });
  }
  if (path == "/scope/history") {
    return ServeScene(request, [&](const std::string& scene) {
      return history_.Answer(HistoryQueryOf(request.target, scene), request.authorization);
    });
  }
  if (path == "/tracks.geojson") {
    return ServeScene(request, [&](const std::string& scene) {
      return AnswerWithPicture(
          OpenScopeSource(scenes_, peers_, scene, request.authorization).subscription);
    });
  }
  if (path == "/metrics") return ServeMetrics(request);
  if (path == "/healthz") return {200, "ok\n"};
  if (path == "/readyz") return ServeReadiness(request);
  return {404, "not found: this port serves /, /tracks.geojson, /metrics, /healthz and /readyz\n"};
}

// The page is the same on every server, and it is the page that asks its user for a token.
HttpResponse HttpServer::ServePage(const HttpRequest& request) const {
  if (auto refusal = CheckHost(request, host_names_)) return *refusal;
  return {
      .body = fmt::format("{}{}", kScopePage.before_recording, kScopePage.after_recording),
      .content_type = "text/html; charset=utf-8",
      .headers = {{"Content-Security-Policy",
                   fmt::format("{}; frame-ancestors 'none'", kScopePage.content_security_policy)}}};
}

HttpResponse HttpServer::ServeScene(const HttpRequest& request, const SceneHandler& serve) const {
  if (auto refusal = CheckHost(request, host_names_)) return *refusal;
  if (auto refusal = CheckOrigin(request)) return *refusal;
  const Permit permit = access_.Check(request.authorization, Role::kRead);
  std::string scene = QueryValue(request.target, "scene");
  // A page that names no scene starts at one that its token may see.
  if (scene.empty() && !permit.Covers(scene) && !permit.scenes->empty())
    scene = *permit.scenes->begin();
  if (auto refusal = CheckToken(permit, scene)) return *refusal;
  try {
    return serve(scene);
  } catch (const Refusal& refusal) {
    return {HttpStatusOf(refusal), fmt::format("{}\n", refusal.what())};
  }
}

HttpResponse HttpServer::ServeMetrics(const HttpRequest& request) const {
  // Another site has neither a token nor this server's certificate. With either in force,
  // Prometheus may use whatever name it found the server by.
  if (!access_.has_tokens() && !access_.tls()) {
    if (auto refusal = CheckHost(request, host_names_)) return *refusal;
  }
  if (auto refusal = CheckOrigin(request)) return *refusal;
  const Permit permit = access_.Check(request.authorization, Role::kRead);
  if (auto refusal = CheckToken(permit, std::nullopt)) return *refusal;
  return {.body = metrics_.Text(), .content_type = std::string(Metrics::kContentType)};
}

// Anyone may ask whether, but the reason can name a scene or a folder.
HttpResponse HttpServer::ServeReadiness(const HttpRequest& request) const {
  const std::string trouble = scenes_.Trouble();
  if (trouble.empty()) return {200, "ready\n"};
  const bool trusted =
      !CheckHost(request, host_names_) &&
      access_.Check(request.authorization, Role::kRead).verdict == Verdict::kAllowed;
  return {503, trusted ? fmt::format("not ready: {}\n", trouble) : "not ready\n"};
}

std::optional<HttpResponse> HttpServer::CheckToken(const Permit& permit,
                                                   std::optional<std::string_view> scene) const {
  const bool has_role = permit.verdict == Verdict::kAllowed;
  if (has_role && (scene ? permit.Covers(*scene) : !permit.scenes)) return {};
  ++refused_logins_;
  std::string reason = Explain(permit.verdict, Role::kRead);
  if (has_role)
    reason = scene ? ExplainSceneNotCovered(*scene) : "the token is limited to some scenes";
  return HttpResponse{.status = permit.verdict == Verdict::kUnauthenticated ? 401U : 403U,
                      .body = reason + "\n",
                      .headers = {{"WWW-Authenticate", "Bearer"}}};
}

}  // namespace radartrack::server
