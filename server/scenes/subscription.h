#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/core/tracking/track_filter.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack::server {

// A place in a scene's stream of updates. The epoch tells the scene from others of its name.
struct Cursor {
  std::uint64_t epoch = 0;
  std::uint64_t sequence = 0;
};

// As in v1::SubscribeRequest.
struct SubscriptionOptions {
  TrackFilter filter;
  double max_rate_hz = 0;
  bool lossless = false;
  std::optional<Cursor> resume_from;
};

// As in v1::SubscribeEventsRequest.
struct EventOptions {
  std::optional<Cursor> resume_from;
  bool from_start = false;
};

// As in v1::SubscribeResponse: about 1 MB at most.
struct Delivery {
  // Joined, they are a serialised response that holds only the updates. Subscribers share them.
  std::vector<std::shared_ptr<const std::string>> encoded_updates;
  std::vector<std::uint64_t> left_track_ids;
  std::optional<Cursor> cursor;  // Unset until a snapshot's last part.
  bool snapshot = false;
  bool snapshot_start = false;
  bool conflated = false;

  struct Decoded {
    std::vector<TrackUpdate> updates;
    std::optional<Cursor> cursor;
  };
  // A delivery that another server has relayed has its cursor among its encoded updates.
  Decoded Decode() const;
};

// One subscriber's place in a scene's updates.
//
// The subscriber pulls at its own pace, and nothing is queued for it, so one that is stuck costs
// the scene nothing. Any thread may use it, one at a time. It may outlive its scene.
class Subscription {
 public:
  virtual ~Subscription() = default;

  // What is due, without waiting; the first call always gives something. After it has given
  // nothing, the subscription's `on_ready` is called when it may be worth calling again. Throws
  // Refusal when the stream has ended.
  virtual std::optional<Delivery> Next() = 0;
};

}  // namespace radartrack::server
