#include "radartrack/server/feeds/udp_socket.h"

#include <fmt/core.h>
#include <ifaddrs.h>
#include <linux/sock_diag.h>
#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>

#include <array>
#include <boost/asio/ip/multicast.hpp>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <system_error>

namespace radartrack::server {
namespace {

template <typename Value>
void SetSocketOption(Udp::socket& socket, int level, int name, const Value& value,
                     const char* purpose) {
  if (setsockopt(socket.native_handle(), level, name, &value, sizeof value) != 0) {
    throw std::system_error(errno, std::generic_category(), purpose);
  }
}

// Zero, which leaves the choice to the routing table, if the feed names no interface.
unsigned InterfaceIndex(const Udp::endpoint& group, const FeedAddress& feed) {
  if (feed.interface.empty()) return 0;
  if (!group.address().is_multicast()) {
    throw std::runtime_error("an interface is chosen only for a multicast group");
  }
  if (const unsigned index = if_nametoindex(feed.interface.c_str())) return index;

  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0)
    throw std::system_error(errno, std::generic_category(), "getifaddrs");
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> interfaces(first, freeifaddrs);
  for (const ifaddrs* entry = first; entry != nullptr; entry = entry->ifa_next) {
    std::array<char, NI_MAXHOST> address{};
    if (entry->ifa_addr != nullptr &&
        getnameinfo(entry->ifa_addr, sizeof(sockaddr_in6), address.data(), address.size(), nullptr,
                    0, NI_NUMERICHOST) == 0 &&
        feed.interface == address.data()) {
      return if_nametoindex(entry->ifa_name);
    }
  }
  throw std::runtime_error(
      fmt::format("no interface has the name or address \"{}\"", feed.interface));
}

}  // namespace

Udp::endpoint ResolveUdp(boost::asio::io_context& context, const Address& address) {
  const auto results = Udp::resolver(context).resolve(address.host, std::to_string(address.port),
                                                      Udp::resolver::numeric_service);
  for (const auto& result : results) {
    if (result.endpoint().address().is_v4()) return result.endpoint();
  }
  return results.begin()->endpoint();
}

std::string ToString(const Udp::endpoint& endpoint) {
  return ToString(Address{endpoint.address().to_string(), endpoint.port()});
}

Udp::socket OpenReceiver(boost::asio::io_context& context, const Udp::endpoint& local,
                         const FeedAddress& feed) {
  constexpr int kBufferBytes = 8 << 20;  // The kernel cuts it to net.core.rmem_max.
  InterfaceIndex(local, feed);           // It refuses an interface for what is no group.
  const bool multicast = local.address().is_multicast();

  Udp::socket socket(context, local.protocol());
  socket.non_blocking(true);
  socket.set_option(Udp::socket::receive_buffer_size(kBufferBytes));
  // Other programs on the machine may listen to the same group.
  socket.set_option(Udp::socket::reuse_address(multicast));
  // Hear only the group that is joined here, and only on its interface.
  SetSocketOption(socket, IPPROTO_IP, IP_MULTICAST_ALL, 0, "cannot filter multicast");
  socket.bind(local);
  if (multicast) JoinGroup(socket, local, feed);
  return socket;
}

bool JoinGroup(Udp::socket& socket, const Udp::endpoint& group, const FeedAddress& feed) {
  group_req request{.gr_interface = InterfaceIndex(group, feed)};
  std::memcpy(&request.gr_group, group.data(), group.size());
  const int level = group.address().is_v4() ? IPPROTO_IP : IPPROTO_IPV6;
  if (setsockopt(socket.native_handle(), level, MCAST_JOIN_GROUP, &request, sizeof request) == 0)
    return true;
  if (errno == EADDRINUSE) return false;
  throw std::system_error(errno, std::generic_category(),
                          request.gr_interface != 0
                              ? "cannot join the group"
                              : "cannot join the group by a route; add interface=NAME");
}

Udp::socket OpenSender(boost::asio::io_context& context, const Udp::endpoint& remote,
                       const FeedAddress& feed) {
  if (remote.port() == 0) throw std::runtime_error("nothing can be sent to port 0");
  const int interface = static_cast<int>(InterfaceIndex(remote, feed));
  Udp::socket socket(context, remote.protocol());
  socket.set_option(Udp::socket::broadcast(true));
  socket.set_option(boost::asio::ip::multicast::hops(feed.ttl));
  if (remote.address().is_v4()) {
    SetSocketOption(socket, IPPROTO_IP, IP_MULTICAST_IF, ip_mreqn{.imr_ifindex = interface},
                    "cannot use the interface");
  } else {
    SetSocketOption(socket, IPPROTO_IPV6, IPV6_MULTICAST_IF, interface, "cannot use the interface");
  }
  return socket;
}

std::uint32_t KernelDrops(Udp::socket& socket) {
  std::array<std::uint32_t, SK_MEMINFO_VARS> figures{};
  socklen_t size = sizeof figures;
  getsockopt(socket.native_handle(), SOL_SOCKET, SO_MEMINFO, figures.data(), &size);
  return figures[SK_MEMINFO_DROPS];
}

}  // namespace radartrack::server
