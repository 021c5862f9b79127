#include "radartrack/server/http/scope_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "radartrack/proto/conversion.h"
#include "radartrack/server/peers/remote_subscription.h"
#include "radartrack/server/scenes/checks.h"

namespace radartrack::server {
namespace {

constexpr double kPicturesPerSecond = 10;

// The last status that a scene's owner gave. Reading it asks for the next.
class RemoteStatus : public std::enable_shared_from_this<RemoteStatus> {
 public:
  RemoteStatus(Peers& peers, const std::string& scene, std::string authorization)
      : peers_(peers), authorization_(std::move(authorization)) {
    request_.set_scene(scene);
  }

  std::optional<SceneStatus> Read() {
    const std::scoped_lock lock(mutex_);
    if (!asking_) Ask();
    if (!answer_) return std::nullopt;
    v1::GetSceneResponse response;
    response.ParseFromString(answer_->ValueOrThrow());
    return FromProto(response.scene().status());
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

std::vector<std::string> SceneNamesOf(const Scenes& scenes, Peers* peers) {
  if (peers != nullptr) return peers->roster().SceneNames();
  std::vector<std::string> names;
  for (SceneReport& report : scenes.Reports()) names.push_back(std::move(report.name));
  return names;
}

}  // namespace

ScopeSource OpenScopeSource(const Scenes& scenes, Peers* peers, const std::string& scene,
                            const std::string& authorization) {
  ScopeSource source{.scene_names = [&scenes, peers] { return SceneNamesOf(scenes, peers); }};
  // Every plot updates a track or starts a tentative one, so these carry all the plots.
  const TrackFilter filter{.include_tentative = true};
  if (scenes.Holds(scene)) {
    const std::shared_ptr<Scene> here = scenes.Find(scene);
    source.subscription =
        here->Subscribe({.filter = filter, .max_rate_hz = kPicturesPerSecond}, [] {});
    source.status = [here] { return std::optional(here->Report().status); };
    return source;
  }
  const std::string name(scene.empty() ? kDefaultScene : scene);
  CheckSceneName(name);
  if (!peers->roster().OwnerOf(name)) throw NoOwner();
  if (!std::ranges::binary_search(source.scene_names(), name)) {
    throw Refusal(Refusal::Kind::kNotFound, fmt::format("there is no scene {:?}", name));
  }
  v1::SubscribeRequest request;
  request.set_scene(name);
  request.set_max_rate_hz(kPicturesPerSecond);
  ToProto(filter, *request.mutable_filter());
  source.subscription = SubscribeAtOwner(*peers, name, {"Subscribe", authorization},
                                         request.SerializeAsString(), [] {});
  source.status = std::bind_front(&RemoteStatus::Read,
                                  std::make_shared<RemoteStatus>(*peers, name, authorization));
  return source;
}

}  // namespace radartrack::server
