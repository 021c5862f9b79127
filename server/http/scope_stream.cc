#include "radartrack/server/http/scope_stream.h"

#include <fmt/core.h>

#include <chrono>
#include <memory>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::seconds kSceneListLife{2};

class ScopeStream {
 public:
  ScopeStream(ScopeSource source, std::function<Permit()> permit, std::string_view map,
              std::uint16_t grpc_port)
      : source_(std::move(source)),
        permit_(std::move(permit)),
        unsent_map_(map),
        grpc_port_(grpc_port) {}

  std::optional<StreamPiece> Next() {
    // The page hears the reason for an end when it reconnects.
    const Permit permit = permit_();
    if (permit.verdict != Verdict::kAllowed || !permit.Covers(source_.name)) return std::nullopt;
    std::optional<Delivery> delivery;
    std::optional<v1::Scene> scene;
    try {
      scene = source_.describe();
      if (!scene) return StreamPiece{};
      delivery = source_.subscription->Next();
    } catch (const Refusal&) {
      return std::nullopt;
    }
    const bool restart = delivery && delivery->snapshot_start;
    std::string line = fmt::format(R"({{{},"restart":{},"scene":)", SceneLists(permit), restart);
    AppendJsonString(source_.name, line);
    if (scene->has_clock_stood_s())
      line += fmt::format(R"(,"clock_stood_s":{:.1f})", scene->clock_stood_s());
    line += R"(,"status":)";
    AppendStatusJson(FromProto(scene->status()), line);
    AppendChangedShapes(scene->config(), line);
    AppendUpdates(delivery.value_or(Delivery()), line);
    if (!unsent_map_.empty()) line.append(R"(,"map":)").append(std::exchange(unsent_map_, {}));
    line += fmt::format(",\"grpc_port\":{}}}\n", grpc_port_);
    return StreamPiece{std::move(line), delivery.has_value()};
  }

 private:
  const std::string& SceneLists(const Permit& permit) {
    const auto now = std::chrono::steady_clock::now();
    if (!scene_lists_.empty() && now - listed_at_ < kSceneListLife) return scene_lists_;
    listed_at_ = now;
    std::vector<std::string> all;
    std::vector<std::string> busy;
    for (const auto& [name, has_tracks] : source_.list_scenes()) {
      if (!permit.Covers(name)) continue;
      all.push_back(name);
      if (has_tracks) busy.push_back(name);
    }
    scene_lists_ = R"("scenes":)";
    AppendJsonArray(all, AppendJsonString, scene_lists_);
    scene_lists_ += R"(,"busy":)";
    AppendJsonArray(busy, AppendJsonString, scene_lists_);
    return scene_lists_;
  }

  void AppendChangedShapes(const v1::SceneConfig& config, std::string& line) {
    std::string bytes = config.SerializeAsString();
    if (bytes == sent_config_) return;
    sent_config_ = std::move(bytes);
    line += R"(,"shapes":)";
    AppendShapesJson(FromProto(config), line);
  }

  // By the epoch, the page knows whether its ids still hold after it has reconnected.
  static void AppendUpdates(const Delivery& delivery, std::string& line) {
    const auto [updates, cursor] = delivery.Decode();
    if (cursor) line += fmt::format(R"(,"epoch":"{}")", cursor->epoch);
    line += R"(,"updates":)";
    AppendJsonArray(updates, AppendUpdateJson, line);
  }

  const ScopeSource source_;
  const std::function<Permit()> permit_;
  std::string_view unsent_map_;
  const std::uint16_t grpc_port_;
  std::optional<std::string> sent_config_;
  std::string scene_lists_;
  std::chrono::steady_clock::time_point listed_at_;
};

}  // namespace

HttpResponse OpenScopeStream(ScopeSource source, std::function<Permit()> permit,
                             std::string_view map, std::uint16_t grpc_port) {
  return {
      .content_type = "application/x-ndjson",
      .headers = {{"X-Accel-Buffering", "no"}},  // Or nginx would hold the lines back.
      .stream = [stream = std::make_shared<ScopeStream>(std::move(source), std::move(permit), map,
                                                        grpc_port)] { return stream->Next(); }};
}

}  // namespace radartrack::server
