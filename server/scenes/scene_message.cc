#include "radartrack/server/scenes/scene_message.h"

#include "radartrack/proto/conversion.h"

namespace radartrack::server {

v1::Scene MessageOf(const SceneReport& report) {
  v1::Scene message;
  message.set_name(report.name);
  ToProto(report.status, *message.mutable_status());
  message.set_update_sequence(report.update_sequence);
  message.set_subscribers(report.subscribers);
  message.set_plots_dropped(report.plots_dropped);
  message.set_set_aside_reason(report.set_aside);
  if (report.clock_moved) {
    const std::chrono::duration<double> stood =
        std::chrono::steady_clock::now() - *report.clock_moved;
    message.set_clock_stood_s(stood.count());
  }
  return message;
}

v1::Scene MessageOf(const Scene& scene) {
  v1::Scene message = MessageOf(scene.Report());
  ToProto(scene.Config(), *message.mutable_config());
  return message;
}

}  // namespace radartrack::server
