#include "radartrack/server/http/scope_source.h"

#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/peers/remote_subscription.h"
#include "radartrack/server/scenes/checks.h"
#include "radartrack/server/scenes/scene_message.h"

namespace radartrack::server {
namespace {

constexpr double kPicturesPerSecond = 10;

// The last description that a scene's owner gave. Reading it asks for the next.
class RemoteScene : public std::enable_shared_from_this<RemoteScene> {
 public:
  RemoteScene(Peers& peers, const std::string& scene, std::string authorization)
      : peers_(peers), authorization_(std::move(authorization)) {
    request_.set_scene(scene);
  }

  std::optional<v1::Scene> Read() {
    const std::scoped_lock lock(mutex_);
    if (!asking_) Ask();
    if (!answer_) return std::nullopt;
    v1::GetSceneResponse response;
    response.ParseFromString(answer_->ValueOrThrow());
    return response.scene();
  }

 private:
  void Ask() {
    peers_.Ask(request_.scene(), {"GetScene", authorization_}, request_.SerializeAsString(),
               [self = shared_from_this()](const PeerAnswer& answer) {
                 const std::scoped_lock lock(self->mutex_);
                 self->answer_ = answer;
                 self->asking_ = false;
               });
    asking_ = true;
  }

  Peers& peers_;
  const std::string authorization_;
  v1::GetSceneRequest request_;
  std::mutex mutex_;
  bool asking_ = false;
  std::optional<PeerAnswer> answer_;
};

std::map<std::string, bool> ListScenesOf(const Scenes& scenes, Peers* peers) {
  if (peers != nullptr) return peers->roster().Scenes();
  std::map<std::string, bool> listed;
  for (const SceneReport& report : scenes.Reports()) listed[report.name] = report.has_tracks();
  return listed;
}

}  // namespace

ScopeSource OpenScopeSource(const Scenes& scenes, Peers* peers, const std::string& scene,
                            const std::string& authorization) {
  const std::string name(scene.empty() ? kDefaultScene : scene);
  ScopeSource source{.name = name,
                     .list_scenes = [&scenes, peers] { return ListScenesOf(scenes, peers); }};
  // Every plot updates a track or starts a tentative one, so these carry all the plots.
  const TrackFilter filter{.include_tentative = true};
  if (scenes.Holds(scene)) {
    const std::shared_ptr<Scene> here = scenes.Find(scene);
    source.subscription =
        here->Subscribe({.filter = filter, .max_rate_hz = kPicturesPerSecond}, [] {});
    source.describe = [here] { return std::optional(MessageOf(*here)); };
    return source;
  }
  CheckSceneName(name);
  if (!peers->roster().OwnerOf(name)) throw NoOwner();
  if (!source.list_scenes().contains(name)) {
    throw Refusal(Refusal::Kind::kNotFound, fmt::format("there is no scene {:?}", name));
  }
  v1::SubscribeRequest request;
  request.set_scene(name);
  request.set_max_rate_hz(kPicturesPerSecond);
  ToProto(filter, *request.mutable_filter());
  source.subscription = SubscribeAtOwner(*peers, name, {"Subscribe", authorization},
                                         request.SerializeAsString(), [] {});
  source.describe = std::bind_front(&RemoteScene::Read,
                                    std::make_shared<RemoteScene>(*peers, name, authorization));
  return source;
}

}  // namespace radartrack::server
