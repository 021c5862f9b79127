#include "radartrack/server/http/scope_stream.h"

#include <fmt/core.h>

#include <chrono>
#include <memory>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::seconds kSceneListLife{2};

class ScopeStream {
 public:
  ScopeStream(ScopeSource source, Permit permit, std::string_view map)
      : source_(std::move(source)), permit_(std::move(permit)), unsent_map_(map) {}

  std::optional<StreamPiece> Next() {
    std::optional<Delivery> delivery;
    std::optional<SceneStatus> status;
    try {
      status = source_.status();
      if (!status) return StreamPiece{};
      delivery = source_.subscription->Next();
    } catch (const Refusal&) {
      return std::nullopt;  // The page hears the reason when it reconnects.
    }
    std::string line = fmt::format(R"({{"scenes":{},"restart":{},"status":)", SceneList(),
                                   delivery && delivery->snapshot_start);
    AppendStatusJson(*status, line);
    line += R"(,"updates":)";
    AppendJsonArray(delivery ? delivery->DecodeUpdates() : std::vector<TrackUpdate>(),
                    AppendUpdateJson, line);
    if (!unsent_map_.empty()) line.append(R"(,"map":)").append(std::exchange(unsent_map_, {}));
    line += "}\n";
    return StreamPiece{std::move(line), delivery.has_value()};
  }

 private:
  const std::string& SceneList() {
    const auto now = std::chrono::steady_clock::now();
    if (scene_list_.empty() || now - listed_at_ > kSceneListLife) {
      listed_at_ = now;
      scene_list_.clear();
      std::vector<std::string> names = source_.scene_names();
      std::erase_if(names, [this](const auto& name) { return !permit_.Covers(name); });
      AppendJsonArray(
          names, [](const std::string& name, std::string& out) { AppendJsonString(name, out); },
          scene_list_);
    }
    return scene_list_;
  }

  const ScopeSource source_;
  const Permit permit_;
  std::string_view unsent_map_;
  std::string scene_list_;
  std::chrono::steady_clock::time_point listed_at_;
};

}  // namespace

HttpResponse OpenScopeStream(ScopeSource source, Permit permit, std::string_view map) {
  return {.content_type = "application/x-ndjson",
          .headers = {{"X-Accel-Buffering", "no"}},  // Or nginx would hold the lines back.
          .stream = [stream = std::make_shared<ScopeStream>(std::move(source), std::move(permit),
                                                            map)] { return stream->Next(); }};
}

}  // namespace radartrack::server
