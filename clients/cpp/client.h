#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cpp/error.h"
#include "radartrack/clients/cpp/history.h"
#include "radartrack/clients/cpp/track_filter.h"
#include "radartrack/core/tracking/scene_config.h"
#include "radartrack/core/tracking/scene_status.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack::client {

// PEM text.
struct TlsOptions {
  std::string ca_certificates;  // Who may vouch for the server. If empty, the system's authorities.
  std::string certificate_chain;  // With the key, this client's identity for mutual TLS.
  std::string private_key;
};

struct ClientOptions {
  std::string token;              // Without TLS, anyone on the path can read it.
  std::optional<TlsOptions> tls;  // If unset, nothing is encrypted.
  std::chrono::milliseconds call_timeout = std::chrono::seconds(30);
  // How long a Producer or Subscriber tries to reach the server. If unset, for ever.
  std::optional<std::chrono::milliseconds> reconnect_timeout;
  // Hears once of each outage of each Producer and Subscriber, on that one's thread.
  std::function<void(const Error&)> on_disconnect;
};

struct SceneInfo {
  std::string name;
  SceneConfig config;
  SceneStatus status;
  std::uint64_t update_sequence = 0;  // Of its latest update.
  std::uint32_t subscribers = 0;
  std::uint64_t plots_dropped = 0;  // By feeds that cannot wait, such as UDP.
  std::string set_aside_reason;     // Why it does not run, if it does not.
};

class Connection;

// A connection to a radartrack server. Copies share it, and any thread may use them.
//
// The calls here are tried once, and throw Error. Plots go in through a Producer and tracks come
// out through a Subscriber, which both outlast outages.
class Client {
 public:
  // `address` is HOST:PORT. Nothing is sent until the first call.
  explicit Client(std::string address, ClientOptions options = {});

  // Throws unless the server answers, in time, that it is serving. It needs no token.
  void CheckHealth(std::optional<std::chrono::milliseconds> timeout = {}) const;
  // Throws only if it does not answer. One that is not serving, as on a full disk, can still be
  // read.
  bool IsServing(std::optional<std::chrono::milliseconds> timeout = {}) const;

  SceneInfo CreateScene(const std::string& scene, const SceneConfig& config = {}) const;
  // Deletes the scene's tracks and starts afresh. Track ids run on, and streams stay attached.
  SceneInfo ReconfigureScene(const std::string& scene, const SceneConfig& config) const;
  // Replaces all of the scene's settings, and keeps its tracks and their ids. The origin and the
  // kind of filter cannot change.
  SceneInfo AdjustScene(const std::string& scene, const SceneConfig& config) const;
  void DeleteScene(const std::string& scene) const;

  SceneInfo GetScene(const std::string& scene = "default") const;
  // In order of name, without their `config`, or the sensors, zones and lines of their `status`.
  std::vector<SceneInfo> ListScenes() const;
  // Each track's latest update, in order of id.
  std::vector<TrackUpdate> ListTracks(const std::string& scene = "default",
                                      const TrackFilter& filter = {}) const;
  // One page of past updates or events, as they were published.
  HistoryPage GetHistory(const HistoryQuery& query) const;
  // Adds or replaces a track's `labels`, and removes the keys in `remove`. Gives all that it then
  // has.
  Labels SetLabels(const std::string& scene, std::uint64_t track_id, const Labels& labels,
                   const std::vector<std::string>& remove = {}) const;

 private:
  friend class EventSubscriber;
  friend class Producer;
  friend class Subscriber;

  std::shared_ptr<const Connection> connection_;
};

}  // namespace radartrack::client
