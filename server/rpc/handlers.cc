#include "radartrack/server/rpc/handlers.h"

#include <algorithm>
#include <stdexcept>

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/scene_message.h"

namespace radartrack::server {
namespace {

constexpr std::uint32_t kMaxPageTracks = 4000;

TrackFilter FilterOf(const v1::TrackFilter& message) try {
  return FromProto(message);
} catch (const std::invalid_argument& error) {
  throw Refusal(Refusal::Kind::kInvalid, error.what());
}

template <typename Request>
SceneConfig ConfigOf(const Request& request) try {
  return request.has_config_toml() ? ParseSceneToml(request.config_toml(), "config_toml")
                                   : FromProto(request.config());
} catch (const std::exception& error) {
  throw Refusal(Refusal::Kind::kInvalid, error.what());
}

std::optional<Cursor> CursorOf(const v1::Cursor& message) {
  return ValueIf(message.epoch() != 0 || message.sequence() != 0,
                 Cursor{message.epoch(), message.sequence()});
}

template <typename Response>
std::string RespondWithScene(const Scene& scene) {
  Response response;
  *response.mutable_scene() = MessageOf(scene);
  return response.SerializeAsString();
}

}  // namespace

EventOptions OptionsOf(const v1::SubscribeEventsRequest& request) {
  return {CursorOf(request.resume_from()), request.from_start()};
}

SubscriptionOptions OptionsOf(const v1::SubscribeRequest& request) {
  return {
      .filter = FilterOf(request.filter()),
      .max_rate_hz = request.max_rate_hz(),
      .lossless = request.lossless(),
      .resume_from = CursorOf(request.resume_from()),
  };
}

std::string Handle(Scenes& scenes, const v1::ListTracksRequest& request) {
  static_assert(int{v1::ListTracksResponse::kTracksFieldNumber} ==
                int{v1::SubscribeResponse::kUpdatesFieldNumber});
  const std::uint32_t size =
      request.page_size() == 0 ? kMaxPageTracks : std::min(request.page_size(), kMaxPageTracks);
  const Scene::Page page =
      scenes.Find(request.scene())
          ->ListTracks(FilterOf(request.filter()), ParsePageToken(request.page_token()), size);
  v1::ListTracksResponse rest;
  if (page.next_track_id != 0) rest.set_next_page_token(std::to_string(page.next_track_id));
  return page.encoded_updates + rest.SerializeAsString();
}

std::string Handle(Scenes& scenes, const v1::GetHistoryRequest& request) {
  return scenes.Find(request.scene())->GetHistory(request).SerializeAsString();
}

std::string Handle(Scenes& scenes, const v1::SetLabelsRequest& request) {
  const Labels labels = scenes.Find(request.scene())->SetLabels(request);
  v1::SetLabelsResponse response;
  response.mutable_labels()->insert(labels.begin(), labels.end());
  return response.SerializeAsString();
}

std::string Handle(Scenes& scenes, const v1::GetSceneRequest& request) {
  return RespondWithScene<v1::GetSceneResponse>(*scenes.Find(request.scene()));
}

std::string DescribeScenes(std::vector<SceneReport> reports, const Permit& permit) {
  v1::ListScenesResponse response;
  for (SceneReport& report : reports) {
    if (!permit.Covers(report.name)) continue;
    report.status.sensors.clear();
    report.status.zones.clear();
    report.status.lines.clear();
    *response.add_scenes() = MessageOf(report);
  }
  return response.SerializeAsString();
}

std::string Handle(Scenes& scenes, const v1::CreateSceneRequest& request) {
  return RespondWithScene<v1::CreateSceneResponse>(
      *scenes.Create(request.scene(), ConfigOf(request)));
}

std::string Handle(Scenes& scenes, const v1::ReconfigureSceneRequest& request) {
  const auto scene = scenes.Find(request.scene());
  scene->Reconfigure(ConfigOf(request));
  return RespondWithScene<v1::ReconfigureSceneResponse>(*scene);
}

std::string Handle(Scenes& scenes, const v1::AdjustSceneRequest& request) {
  const auto scene = scenes.Find(request.scene());
  if (request.settings_case() == v1::AdjustSceneRequest::SETTINGS_NOT_SET) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "give all of the scene's settings, as config or config_toml");
  }
  scene->Adjust(ConfigOf(request));
  return RespondWithScene<v1::AdjustSceneResponse>(*scene);
}

std::string Handle(Scenes& scenes, const v1::DeleteSceneRequest& request) {
  scenes.Delete(request.scene());
  return v1::DeleteSceneResponse().SerializeAsString();
}

}  // namespace radartrack::server
