#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "radartrack/core/formats/asterix/encoding/cat062_encoder.h"
#include "radartrack/server/feeds/udp_socket.h"
#include "radartrack/server/metrics/metrics.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

// Sends a scene's tracks to one UDP address. It is a subscriber like any other: it takes more only
// when it has sent what it had, so a slow network conflates the updates and delays nothing else.
// It works on `context`, which must stop before this is destroyed.
class Cat062Sender {
 public:
  // The scene need not exist yet. `scenes` must outlive this. Throws std::runtime_error.
  Cat062Sender(std::shared_ptr<boost::asio::io_context> context, const FeedAddress& feed,
               bool in_cluster, Scenes& scenes, Metrics& metrics);
  Cat062Sender(const Cat062Sender&) = delete;
  Cat062Sender& operator=(const Cat062Sender&) = delete;
  // Ends the display's tracks, and tells it that the service has stopped, unless a cluster's
  // other servers carry it on.
  ~Cat062Sender();

 private:
  void Pull();
  void Encode(const Delivery& delivery);
  void Queue(asterix::Cat062Encoder::Output output);
  void Renumber();
  void ReportStatus();
  std::string StatusBlock() const;
  void Send();
  void NoteOutcome(const boost::system::error_code& error);
  void Warn(const std::string& topic, std::string_view message) const;

  std::shared_ptr<boost::asio::io_context> context_;
  FeedAddress feed_;
  bool in_cluster_;
  Scenes& scenes_;
  Udp::endpoint remote_;
  Udp::socket socket_;
  boost::asio::steady_timer retry_;
  boost::asio::steady_timer next_status_;
  Metrics::Labels labels_;
  std::atomic<std::uint64_t>& records_;
  std::atomic<std::uint64_t>& failed_datagrams_;
  std::atomic<std::uint64_t>& withheld_;

  std::unique_ptr<Subscription> subscription_;
  asterix::Cat062Encoder encoder_;
  bool failing_ = false;
  bool serving_ = false;            // Whether the scene gives its tracks.
  std::optional<bool> numbering_;   // It changes whenever the track numbers start again.
  std::deque<std::string> blocks_;  // The first is being sent.
};

}  // namespace radartrack::server
