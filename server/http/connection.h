#pragma once

// clang-format off
#include <utility>  // Boost 1.74's Asio forgets it.
// clang-format on
#include <array>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "radartrack/server/http/wire.h"

namespace radartrack::server {

// One request and its response, over TLS or not. It lives for as long as it has an operation under
// way, and each of those has a deadline.
class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  // `tls` may be null. It and `handler` must outlive the connection's work.
  HttpConnection(boost::asio::ip::tcp::socket socket, boost::asio::ssl::context* tls,
                 const HttpHandler& handler, std::chrono::milliseconds write_time);

  void Start(std::chrono::milliseconds request_time);
  void Close();

  bool open() const { return socket_.is_open(); }
  bool streaming() const { return static_cast<bool>(stream_); }

 private:
  // One type for every operation, so that Asio's templates are instantiated once.
  using Completion = std::function<void(const boost::system::error_code&, std::size_t)>;
  using Step = void (HttpConnection::*)();

  void ReadRequest();
  void Respond(HttpResponse response, bool head_only);
  void WritePiece();
  void Pause();
  void Finish();
  void Drain();

  void Write(std::string bytes, Step next);
  // Goes on to `next` if the operation succeeds.
  Completion Then(Step next);
  // Replaces the deadline before.
  void CloseAfter(std::chrono::milliseconds limit);

  boost::asio::ip::tcp::socket socket_;
  std::optional<boost::asio::ssl::stream<boost::asio::ip::tcp::socket&>> tls_;
  boost::asio::steady_timer timer_;
  const HttpHandler& handler_;
  std::chrono::milliseconds write_time_;
  std::array<char, 4096> chunk_{};
  boost::beast::flat_buffer received_;
  HttpParser parser_;
  std::string sending_;
  decltype(HttpResponse::stream) stream_;
};

}  // namespace radartrack::server
