#pragma once

#include <cstdint>
#include <vector>

#include "radartrack/core/formats/framing/prefix_finder.h"
#include "radartrack/server/feeds/scene_intake.h"
#include "radartrack/server/feeds/udp_socket.h"

namespace radartrack::server {

// One UDP socket's datagrams, on their way to a scene. UDP cannot push back, so whatever is lost
// on the way is counted. It works on `context`, which must stop before this is destroyed.
class AsterixReceiver {
 public:
  // `intake` and `faults` must outlive this. Throws std::runtime_error.
  AsterixReceiver(boost::asio::io_context& context, const FeedAddress& feed, SceneIntake& intake,
                  Metrics& metrics, Faults& faults);

 private:
  void Await();
  void WatchMembership();
  void Drain();
  void Take(Bytes payload);
  void CountKernelDrops();

  boost::asio::io_context& context_;
  const FeedAddress feed_;
  SceneIntake& intake_;
  Faults& faults_;
  std::vector<boost::asio::ip::address> allowed_;
  Udp::socket socket_;
  FeedCounters counters_;
  boost::asio::steady_timer next_watch_;
  bool deaf_ = false;
  asterix::PrefixFinder prefix_;
  std::vector<std::uint8_t> buffer_;
  Udp::endpoint sender_;  // Of what is in the buffer.
  std::uint32_t kernel_drops_ = 0;
};

}  // namespace radartrack::server
