#include "radartrack/server/feeds/asterix_receiver.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <stdexcept>

#include "radartrack/core/formats/text/wording.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

// A socket on [::] shows an IPv4 sender as ::ffff:a.b.c.d.
boost::asio::ip::address Unmapped(const boost::asio::ip::address& address) {
  if (!address.is_v6() || !address.to_v6().is_v4_mapped()) return address;
  return make_address_v4(boost::asio::ip::v4_mapped, address.to_v6());
}

std::vector<boost::asio::ip::address> AllowedSenders(const FeedAddress& feed) {
  std::vector<boost::asio::ip::address> allowed;
  for (const std::string& text : feed.from) {
    boost::system::error_code error;
    allowed.push_back(Unmapped(boost::asio::ip::make_address(text, error)));
    if (error) throw std::runtime_error(fmt::format("from={} is not an IP address", text));
  }
  return allowed;
}

// Two feeds may join one group on two networks.
std::string FeedName(const Udp::socket& socket, const FeedAddress& feed) {
  return ToString(socket.local_endpoint()) +
         (feed.interface.empty() ? "" : " on " + feed.interface);
}

}  // namespace

AsterixReceiver::AsterixReceiver(boost::asio::io_context& context, const FeedAddress& feed,
                                 SceneIntake& intake, Metrics& metrics, Faults& faults)
    : context_(context),
      feed_(feed),
      intake_(intake),
      faults_(faults),
      allowed_(AllowedSenders(feed)),
      socket_(OpenReceiver(context, ResolveUdp(context, feed.address), feed)),
      counters_(metrics, {{"feed", FeedName(socket_, feed)}, {"scene", feed.scene}}),
      next_watch_(context),
      buffer_(1 << 16) {
  LogInfo(fmt::format("ASTERIX feed listening on {} for scene \"{}\"", counters_.feed, feed.scene));
  Await();
  if (socket_.local_endpoint().address().is_multicast()) WatchMembership();
}

// A membership ends with its interface, and the kernel says nothing. Joining again finds that out.
void AsterixReceiver::WatchMembership() {
  std::string fault;
  try {
    const Udp::endpoint group = socket_.local_endpoint();
    if (JoinGroup(socket_, group, feed_) || deaf_) {
      // The old socket keeps its dead memberships, of which it may have only a few.
      socket_ = OpenReceiver(context_, group, feed_);
      kernel_drops_ = 0;
      Await();
      LogInfo(fmt::format("ASTERIX feed {} has joined its group again", counters_.feed));
    }
  } catch (const std::runtime_error& error) {
    fault = fmt::format("ASTERIX feed {} is deaf: {}", counters_.feed, error.what());
  }
  deaf_ = !fault.empty();
  faults_.Set({"feed " + counters_.feed, fault, true});
  next_watch_.expires_after(std::chrono::seconds(1));
  next_watch_.async_wait([this](const boost::system::error_code& cancelled) {
    if (!cancelled) WatchMembership();
  });
}

void AsterixReceiver::Await() {
  socket_.async_receive_from(boost::asio::buffer(buffer_), sender_,
                             [this](const boost::system::error_code& error, std::size_t size) {
                               if (error == boost::asio::error::operation_aborted) return;
                               if (!error) Take(Bytes(buffer_).first(size));
                               Drain();
                               Await();
                             });
}

// What has piled up goes to the scene as one batch, of a size that leaves other feeds their turn.
void AsterixReceiver::Drain() {
  constexpr std::size_t kTurnBytes = 1 << 16;
  for (std::size_t taken = 0; taken < kTurnBytes;) {
    boost::system::error_code error;
    const std::size_t size = socket_.receive_from(boost::asio::buffer(buffer_), sender_, 0, error);
    if (error) break;
    Take(Bytes(buffer_).first(size));
    taken += size + 1;
  }
  intake_.Flush(counters_);
  CountKernelDrops();
}

void AsterixReceiver::Take(Bytes payload) {
  const std::uint64_t number = ++counters_.datagrams;
  if (!allowed_.empty() && std::ranges::count(allowed_, Unmapped(sender_.address())) == 0) {
    ++counters_.refused;
    LogWarning("refusing " + counters_.feed,
               fmt::format("ASTERIX feed {}: refused a datagram from {}, which no from= names",
                           counters_.feed, sender_.address().to_string()));
    return;
  }
  const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
  const std::uint64_t path =
      std::hash<std::string_view>()({reinterpret_cast<char*>(sender_.data()), sender_.size()}) ^
      socket_.native_handle();
  intake_.Add({.bytes = prefix_.Blocks(payload).value_or(payload),
               .arrival = asterix::Arrival{now.count(), true},
               .unit = "datagram",
               .number = number},
              path, feed_.decoding, counters_);
}

void AsterixReceiver::CountKernelDrops() {
  const std::uint32_t total = KernelDrops(socket_);
  const std::uint32_t dropped = total - std::exchange(kernel_drops_, total);
  if (dropped == 0) return;
  counters_.dropped_by_kernel += dropped;
  LogWarning("overflowing " + counters_.feed,
             fmt::format("ASTERIX feed {}: the kernel dropped {}; raise net.core.rmem_max",
                         counters_.feed, Counted(dropped, "datagrams")));
}

}  // namespace radartrack::server
