#include "radartrack/server/http/scope_history.h"

#include <future>
#include <memory>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/server/peers/peers.h"

namespace radartrack::server {
namespace {

std::string PageJson(const v1::GetHistoryResponse& page) {
  std::string json = R"({"next":)";
  AppendJsonString(page.next_page_token(), json);
  json += R"(,"updates":)";
  const auto append = [](const v1::TrackUpdate& update, std::string& out) {
    AppendUpdateJson(FromProto(update), out);
  };
  AppendJsonArray(page.updates(), append, json);
  std::vector<SceneEvent> events;
  for (const v1::SceneEvent& message : page.events()) {
    if (const auto event = FromProto(message)) events.push_back(*event);
  }
  json += R"(,"events":)";
  AppendJsonArray(events, AppendEventJson, json);
  return json + "}";
}

}  // namespace

HttpResponse ScopeHistory::Answer(const v1::GetHistoryRequest& request,
                                  const std::string& authorization) {
  const auto promise = std::make_shared<std::promise<std::string>>();
  const auto body = std::make_shared<std::future<std::string>>(promise->get_future());
  if (scenes_.Holds(request.scene())) {
    thread_.Post(
        [promise, request, scene = scenes_.Find(request.scene()), awaited = std::weak_ptr(body)] {
          try {
            if (!awaited.expired()) promise->set_value(PageJson(scene->GetHistory(request)));
          } catch (const std::exception&) {
            promise->set_value("");
          }
        });
  } else {
    peers_->Ask(request.scene(), {"GetHistory", authorization}, request.SerializeAsString(),
                [promise](const PeerAnswer& answer) {
                  v1::GetHistoryResponse page;
                  promise->set_value(!answer.refusal && page.ParseFromString(answer.response)
                                         ? PageJson(page)
                                         : "");
                });
  }
  return {.content_type = "application/json", .stream = [body]() -> std::optional<StreamPiece> {
            if (!body->valid()) return std::nullopt;
            if (body->wait_for(std::chrono::seconds(0)) != std::future_status::ready)
              return StreamPiece{};
            return StreamPiece{body->get(), true};
          }};
}

}  // namespace radartrack::server
