#include "radartrack/tests/support/http_client.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <stdexcept>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {

HttpClient::HttpClient(std::string_view address)
    : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const timeval patience{.tv_sec = kPatience.count()};
  setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  const int port = std::stoi(std::string(address.substr(address.rfind(':') + 1)));
  const sockaddr_in peer{
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&peer), sizeof peer) != 0) {
    close(socket_);
    throw std::runtime_error(fmt::format("cannot connect to {}", address));
  }
}

HttpClient::~HttpClient() { close(socket_); }

HttpClient& HttpClient::Send(std::string_view bytes) {
  send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  return *this;
}

HttpClient& HttpClient::Get(std::string_view target, std::string_view headers) {
  return Send(fmt::format("GET {} HTTP/1.1\r\n{}\r\n", target, headers));
}

const std::string& HttpClient::ReadUntil(std::string_view text) {
  std::array<char, 65536> chunk{};
  while (text.empty() || received_.find(text) == std::string::npos) {
    const ssize_t size = recv(socket_, chunk.data(), chunk.size(), 0);
    if (size < 0 && errno == EAGAIN) throw std::runtime_error("the HTTP server fell silent");
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0) break;
    received_.append(chunk.data(), size);
  }
  return received_;
}

std::string HttpGet(const ServerProcess& server, std::string_view target) {
  return HttpClient(server.http_address()).Get(target).ReadAll();
}

}  // namespace radartrack::test
