#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cpp/client.h"
#include "radartrack/clients/cpp/track_filter.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack::client {

// The next part of a scene's story.
struct Changes {
  std::vector<TrackUpdate> updates;
  std::vector<std::uint64_t> left_track_ids;  // They left the filter, after `updates`.
  bool snapshot = false;        // The updates are the latest of tracks that were there already.
  bool snapshot_start = false;  // Tracks known from before are to be forgotten.
  bool conflated = false;       // Updates were left out in favour of later ones.
};

struct SubscriberOptions {
  std::string scene = "default";
  TrackFilter filter;
  // The most times a second that any one track is sent. 0 is no limit.
  double max_rate_hz = 0;
  // Get every update, or end with kDataLoss. By default a slow subscriber gets each track's latest.
  bool lossless = false;
  // Called in order, on the subscriber's own thread, once the picture holds the changes. It must
  // not wait for the subscriber.
  std::function<void(const Changes&)> on_changes;
  // Get only each update's time, id, status, frame, position, velocity, identity and labels.
  bool brief = false;
  bool gzip = false;  // Have the server compress what it sends, for a thin link.
};

// Follows one scene's tracks, and keeps their current picture.
//
// After an outage it reconnects, with back-off, and goes on from where it was, or else from a new
// snapshot. Any other failure, or an exception from the callback, ends the subscriber, and its
// functions then throw it. Thread-safe.
class Subscriber {
 public:
  explicit Subscriber(const Client& client, SubscriberOptions options = {});
  Subscriber(Subscriber&&) noexcept;
  Subscriber& operator=(Subscriber&&) noexcept;
  ~Subscriber();

  // The latest update of each track, in order of id. Deleted tracks are left out, and so are lost
  // ones unless the filter names that status. It is never half of a snapshot.
  std::vector<TrackUpdate> Picture() const;

  // Whether the picture is being kept up: false until the first snapshot, and in an outage.
  bool Connected() const;

  // Waits for the first snapshot, and until the callback has had every update up to
  // `update_sequence`. Only a lossless subscriber hears of numbers that its filter passes over.
  void CatchUp(std::uint64_t update_sequence = 0) const;

  // Lets the subscriber run for `duration`, or for ever, and throws as soon as it ends.
  void Wait(std::optional<std::chrono::milliseconds> duration = {}) const;

  // Ends it. Calls that are waiting, and later ones, throw kCancelled.
  void Cancel();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace radartrack::client
