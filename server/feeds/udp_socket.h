#pragma once

// clang-format off
#include <utility>  // Boost 1.74's Asio needs it first.
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
// clang-format on

#include <cstdint>
#include <string>

#include "radartrack/server/feeds/feed_address.h"

// The socket options behind a feed. Those that open or resolve throw std::runtime_error.
namespace radartrack::server {

using Udp = boost::asio::ip::udp;

// Prefers IPv4 where a name has both kinds of address.
Udp::endpoint ResolveUdp(boost::asio::io_context& context, const Address& address);
std::string ToString(const Udp::endpoint& endpoint);

// A socket that does not block, bound to `local` and joined to it if it is a multicast group.
Udp::socket OpenReceiver(boost::asio::io_context& context, const Udp::endpoint& local,
                         const FeedAddress& feed);
// Joins a receiver to its group, and returns false if it was a member already.
bool JoinGroup(Udp::socket& socket, const Udp::endpoint& group, const FeedAddress& feed);
Udp::socket OpenSender(boost::asio::io_context& context, const Udp::endpoint& remote,
                       const FeedAddress& feed);

// The datagrams that the kernel has dropped for want of room, modulo 2^32. Zero if it does not
// say, as before Linux 4.12.
std::uint32_t KernelDrops(Udp::socket& socket);

}  // namespace radartrack::server
