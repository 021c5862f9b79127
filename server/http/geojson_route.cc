#include "radartrack/server/http/geojson_route.h"

#include <algorithm>

#include "radartrack/core/formats/tracks/picture_geojson.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::server {
namespace {

class SnapshotCollector {
 public:
  explicit SnapshotCollector(std::shared_ptr<Subscription> subscription)
      : subscription_(std::move(subscription)) {}

  // Nothing until the snapshot is whole.
  std::optional<std::string> GeoJson() {
    while (const std::optional<Delivery> delivery = subscription_->Next()) {
      auto [updates, cursor] = delivery->Decode();
      for (TrackUpdate& update : updates) {
        if (update.status == TrackStatus::kConfirmed || update.status == TrackStatus::kCoasting)
          tracks_.push_back(std::move(update));
      }
      if (!cursor) continue;
      std::ranges::sort(tracks_, {}, &TrackUpdate::track_id);
      return PictureGeoJson(tracks_);
    }
    return std::nullopt;
  }

 private:
  std::shared_ptr<Subscription> subscription_;
  std::vector<TrackUpdate> tracks_;
};

}  // namespace

HttpResponse AnswerWithPicture(std::shared_ptr<Subscription> subscription) {
  HttpResponse response{.content_type = "application/geo+json"};
  auto collector = std::make_shared<SnapshotCollector>(std::move(subscription));
  if (auto text = collector->GeoJson()) {
    response.body = std::move(*text);
    return response;
  }
  response.stream = [collector]() mutable -> std::optional<StreamPiece> {
    try {
      if (!collector) return std::nullopt;
      std::optional<std::string> text = collector->GeoJson();
      if (text) collector.reset();
      return StreamPiece{text.value_or(""), text.has_value()};
    } catch (const Refusal&) {
      return std::nullopt;  // An empty body is no GeoJSON, so it is not taken for an empty picture.
    }
  };
  return response;
}

}  // namespace radartrack::server
