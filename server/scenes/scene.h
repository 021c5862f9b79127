#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/server/scenes/input/batch.h"
#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/scenes/scene_report.h"
#include "radartrack/server/scenes/subscription.h"
#include "radartrack/v1/tracker_service.pb.h"

namespace radartrack::server {

// One independent picture, whose tracker runs on its own strand. Thread-safe. Once it is deleted
// or the server stops, it refuses all input. It must not outlive its Scenes.
class Scene {
 public:
  // Some tracks' latest updates in order of id, as a serialised v1::SubscribeResponse.
  struct Page {
    std::string encoded_updates;
    std::uint64_t next_track_id = 0;  // Where the next page starts, or 0 after the last.
  };

  virtual ~Scene() = default;

  virtual const std::string& name() const = 0;
  // These two are as of the latest input applied. They do not wait for the strand.
  virtual SceneReport Report() const = 0;
  virtual SceneConfig Config() const = 0;

  // Queues a batch, which is then stored, applied, published and answered, in that order. A
  // producer should submit no more while it awaits an answer and the queue has no room.
  virtual void Submit(Batch batch, std::shared_ptr<Producer> producer) = 0;
  virtual bool HasRoom() const = 0;
  // Queues live inputs from a source that cannot wait. If there is no room they are counted in
  // SceneReport::plots_dropped, and the result is false.
  virtual bool Offer(std::vector<Input> inputs) = 0;

  // `on_ready` is called on any thread, perhaps just after the subscription was destroyed, so it
  // should hold its owner by a weak_ptr. Throws Refusal.
  virtual std::unique_ptr<Subscription> Subscribe(SubscriptionOptions options,
                                                  std::function<void()> on_ready) = 0;
  // The same, for events.
  virtual std::unique_ptr<Subscription> SubscribeEvents(const EventOptions& options,
                                                        std::function<void()> on_ready) = 0;
  // It may wait for the store, but not for the strand. Throws Refusal.
  virtual v1::GetHistoryResponse GetHistory(const v1::GetHistoryRequest& request) const = 0;
  // Up to `size` tracks, from `first_track_id` on. Throws Refusal.
  virtual Page ListTracks(TrackFilter filter, std::uint64_t first_track_id, std::size_t size) = 0;

  // Waits for what is queued, and then does as Tracker::Reconfigure. Throws Refusal.
  virtual void Reconfigure(const SceneConfig& config) = 0;
  // The same, for Tracker::Adjust.
  virtual void Adjust(const SceneConfig& config) = 0;
  // Waits likewise, and gives all that the track then has. Throws Refusal.
  virtual Labels SetLabels(const v1::SetLabelsRequest& change) = 0;
};

}  // namespace radartrack::server
