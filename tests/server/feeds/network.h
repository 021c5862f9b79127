#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack::test {

// An IPv4 UDP socket on a port that the system chooses.
class UdpPeer {
 public:
  // If `host` is a multicast group, it is joined on the loopback interface.
  explicit UdpPeer(const std::string& host = "127.0.0.1");
  UdpPeer(const UdpPeer&) = delete;
  UdpPeer& operator=(const UdpPeer&) = delete;
  ~UdpPeer();

  const std::string& address() const { return address_; }  // HOST:PORT.

  // Multicast leaves by the interface that has this peer's address.
  void Send(const std::string& address, std::string_view datagram) const;
  // All that has arrived so far.
  const std::vector<std::string>& Received();

 private:
  int descriptor_;
  std::string address_;
  std::vector<std::string> received_;
};

// Runs `body` in a child process whose network has only a loopback interface, and fails the test if
// it fails. Returns false if this system does not allow that.
[[nodiscard]] bool InPrivateNetwork(const std::function<void()>& body);

}  // namespace radartrack::test
