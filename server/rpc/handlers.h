#pragma once

#include <string>

#include "radartrack/server/access/tokens.h"
#include "radartrack/server/scenes/scenes.h"
#include "radartrack/v1/tracker_service.pb.h"

// What each request asks of the scenes. The unary calls give their response serialised. All throw
// Refusal.
namespace radartrack::server {

SubscriptionOptions OptionsOf(const v1::SubscribeRequest& request);
EventOptions OptionsOf(const v1::SubscribeEventsRequest& request);

std::string Handle(Scenes& scenes, const v1::ListTracksRequest& request);
std::string Handle(Scenes& scenes, const v1::GetHistoryRequest& request);
std::string Handle(Scenes& scenes, const v1::SetLabelsRequest& request);
std::string Handle(Scenes& scenes, const v1::GetSceneRequest& request);
std::string DescribeScenes(std::vector<SceneReport> reports, const Permit& permit);
std::string Handle(Scenes& scenes, const v1::CreateSceneRequest& request);
std::string Handle(Scenes& scenes, const v1::ReconfigureSceneRequest& request);
std::string Handle(Scenes& scenes, const v1::AdjustSceneRequest& request);
std::string Handle(Scenes& scenes, const v1::DeleteSceneRequest& request);

}  // namespace radartrack::server
