#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "radartrack/core/formats/asterix/cat062_encoder.h"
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
               Scenes& scenes, Metrics& metrics);

 private:
  void Pull();
  void Encode(const Delivery& delivery);
  void Send(std::size_t index);
  void Warn(const std::string& topic, std::string_view message) const;

  std::shared_ptr<boost::asio::io_context> context_;
  FeedAddress feed_;
  Scenes& scenes_;
  Udp::endpoint remote_;
  Udp::socket socket_;
  boost::asio::steady_timer retry_;
  Metrics::Labels labels_;
  std::atomic<std::uint64_t>& records_;
  std::atomic<std::uint64_t>& failed_datagrams_;
  std::atomic<std::uint64_t>& withheld_;

  std::unique_ptr<Subscription> subscription_;
  asterix::Cat062Encoder encoder_;
  std::vector<std::string> blocks_;  // Those being sent.
};

}  // namespace radartrack::server
