#include "radartrack/server/http/geojson_route.h"

#include <algorithm>

#include "radartrack/core/formats/tracks/picture_geojson.h"
#include "radartrack/proto/conversion.h"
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
      const v1::SubscribeResponse part = delivery->Decode();
      for (const v1::TrackUpdate& update : part.updates()) {
        if (update.status() != v1::TRACK_STATUS_CONFIRMED &&
            update.status() != v1::TRACK_STATUS_COASTING)
          continue;
        tracks_.push_back(FromProto(update));
      }
      if (!part.has_cursor()) continue;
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
