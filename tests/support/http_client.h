#pragma once

#include <string>
#include <string_view>

#include "radartrack/tests/support/server_process.h"

namespace radartrack::test {

// A bare connection to a port on loopback, which can say anything and can stall.
class HttpClient {
 public:
  // `address` is 127.0.0.1:PORT.
  explicit HttpClient(std::string_view address);
  HttpClient(const HttpClient&) = delete;
  HttpClient& operator=(const HttpClient&) = delete;
  ~HttpClient();

  HttpClient& Send(std::string_view bytes);
  // `headers` each end in CRLF.
  HttpClient& Get(std::string_view target, std::string_view headers = "Host: localhost\r\n");

  // All that has come, once it holds `text` or the server has closed. Throws if neither happens.
  const std::string& ReadUntil(std::string_view text);
  const std::string& ReadAll() { return ReadUntil({}); }
  int Status() { return std::stoi(ReadUntil("\r\n").substr(std::string_view("HTTP/1.1 ").size())); }

 private:
  int socket_;
  std::string received_;
};

// The whole response to a GET from the server's HTTP port.
std::string HttpGet(const ServerProcess& server, std::string_view target);

}  // namespace radartrack::test
