#include "radartrack/tests/server/feeds/network.h"

#include <arpa/inet.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <system_error>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {
namespace {

void RequireCall(ssize_t result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), call);
}

sockaddr_in SocketAddress(const std::string& host, int port) {
  return {.sin_family = AF_INET,
          .sin_port = htons(static_cast<std::uint16_t>(port)),
          .sin_addr = {inet_addr(host.c_str())}};
}

// Without the privilege, a user namespace gives it.
bool EnterNewNetwork() {
  if (unshare(CLONE_NEWNET) != 0) {
    const uid_t user = getuid();
    if (unshare(CLONE_NEWUSER | CLONE_NEWNET) != 0) return false;
    std::ofstream("/proc/self/uid_map") << "0 " + std::to_string(user) + " 1";
  }
  return Process({"ip", "link", "set", "lo", "up", "multicast", "on"}).Wait().exit_code == 0;
}

}  // namespace

UdpPeer::UdpPeer(const std::string& host)
    : descriptor_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in local = SocketAddress(host, 0);
  socklen_t size = sizeof local;
  RequireCall(bind(descriptor_, reinterpret_cast<sockaddr*>(&local), size), "bind");
  RequireCall(getsockname(descriptor_, reinterpret_cast<sockaddr*>(&local), &size), "getsockname");
  address_ = host + ":" + std::to_string(ntohs(local.sin_port));
  if (IN_MULTICAST(ntohl(local.sin_addr.s_addr))) {
    const ip_mreq request{local.sin_addr, {htonl(INADDR_LOOPBACK)}};
    RequireCall(setsockopt(descriptor_, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request),
                "join");
  }
}

UdpPeer::~UdpPeer() { close(descriptor_); }

void UdpPeer::Send(const std::string& address, std::string_view datagram) const {
  const std::size_t colon = address.find(':');
  const sockaddr_in remote =
      SocketAddress(address.substr(0, colon), std::stoi(address.substr(colon + 1)));
  RequireCall(sendto(descriptor_, datagram.data(), datagram.size(), 0,
                     reinterpret_cast<const sockaddr*>(&remote), sizeof remote),
              "sendto");
}

const std::vector<std::string>& UdpPeer::Received() {
  std::string buffer(1 << 16, 0);
  for (ssize_t size = 0;
       (size = recv(descriptor_, buffer.data(), buffer.size(), MSG_DONTWAIT)) >= 0;) {
    received_.push_back(buffer.substr(0, size));
  }
  return received_;
}

bool InPrivateNetwork(const std::function<void()>& body) {
  constexpr int kNotAllowed = 77;
  std::fflush(nullptr);
  const pid_t child = fork();
  RequireCall(child, "fork");
  if (child == 0) {
    if (!EnterNewNetwork()) _exit(kNotAllowed);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    EXPECT_NO_THROW(body());
    std::fflush(nullptr);
    _exit(testing::Test::HasFailure() ? 1 : 0);
  }
  int status = 0;
  RequireCall(waitpid(child, &status, 0), "waitpid");
  if (WIFEXITED(status) && WEXITSTATUS(status) == kNotAllowed) return false;
  EXPECT_EQ(status, 0) << "the part in the private network failed";
  return true;
}

}  // namespace radartrack::test
