#include "radartrack/server/http/connection.h"

#include <fmt/core.h>

#include <boost/asio/write.hpp>
#include <boost/beast/http/read.hpp>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::milliseconds kStreamPause{200};
constexpr std::chrono::milliseconds kLingerTime{2000};

}  // namespace

HttpConnection::HttpConnection(boost::asio::ip::tcp::socket socket, boost::asio::ssl::context* tls,
                               const HttpHandler& handler, std::chrono::milliseconds write_time)
    : socket_(std::move(socket)),
      timer_(socket_.get_executor()),
      handler_(handler),
      write_time_(write_time) {
  if (tls != nullptr) tls_.emplace(socket_, *tls);
}

void HttpConnection::Start(std::chrono::milliseconds request_time) {
  CloseAfter(request_time);
  if (!tls_) return ReadRequest();
  tls_->async_handshake(
      boost::asio::ssl::stream_base::server,
      [self = shared_from_this()](const boost::system::error_code& error) {
        if (!error) return self->ReadRequest();
        if (error.category() == boost::asio::error::get_ssl_category()) {
          LogWarning("http-tls",
                     fmt::format("a TLS handshake on the HTTP port failed: {}", error.message()));
        }
        self->Close();
      });
}

void HttpConnection::Close() {
  boost::system::error_code ignored;
  socket_.close(ignored);
  stream_ = nullptr;
}

void HttpConnection::ReadRequest() {
  namespace http = boost::beast::http;
  Completion on_read = [self = shared_from_this()](const boost::system::error_code& error,
                                                   std::size_t) {
    const bool hung_up =
        error == http::error::end_of_stream || error == http::error::partial_message;
    const bool is_about_http = error.category() == make_error_code(http::error{}).category();
    if (error && (hung_up || !is_about_http)) return self->Close();
    auto read = InterpretRequest(self->parser_, error);
    if (const auto* request = std::get_if<HttpRequest>(&read)) {
      self->Respond(self->handler_(*request), self->parser_.get().method() == http::verb::head);
    } else {
      self->Respond(std::get<HttpResponse>(std::move(read)), false);
    }
  };
  parser_.header_limit(kMaxHttpRequestBytes);
  if (tls_) return http::async_read_header(*tls_, received_, parser_, std::move(on_read));
  http::async_read_header(socket_, received_, parser_, std::move(on_read));
}

void HttpConnection::Respond(HttpResponse response, bool head_only) {
  std::string bytes = SerialiseHead(response);
  if (!head_only) {
    bytes += response.body;
    stream_ = std::move(response.stream);
  }
  Write(std::move(bytes), stream_ ? &HttpConnection::WritePiece : &HttpConnection::Finish);
}

void HttpConnection::WritePiece() {
  std::optional<StreamPiece> piece = stream_();
  if (!piece) return Finish();
  Write(std::move(piece->text), piece->more ? &HttpConnection::WritePiece : &HttpConnection::Pause);
}

void HttpConnection::Pause() {
  timer_.expires_after(kStreamPause);
  timer_.async_wait([next = Then(&HttpConnection::WritePiece)](
                        const boost::system::error_code& error) { next(error, 0); });
}

// Closing a socket with unread bytes resets it, which can destroy the response on its way. So the
// client is left to close first.
void HttpConnection::Finish() {
  stream_ = nullptr;
  CloseAfter(kLingerTime);
  if (tls_) {
    tls_->async_shutdown(
        [self = shared_from_this()](const boost::system::error_code&) { self->Drain(); });
    return;
  }
  boost::system::error_code ignored;
  socket_.shutdown(boost::asio::socket_base::shutdown_send, ignored);
  Drain();
}

void HttpConnection::Drain() {
  socket_.async_read_some(boost::asio::buffer(chunk_), Then(&HttpConnection::Drain));
}

void HttpConnection::Write(std::string bytes, Step next) {
  sending_ = std::move(bytes);
  CloseAfter(write_time_);
  if (tls_) return boost::asio::async_write(*tls_, boost::asio::buffer(sending_), Then(next));
  boost::asio::async_write(socket_, boost::asio::buffer(sending_), Then(next));
}

HttpConnection::Completion HttpConnection::Then(Step next) {
  return [self = shared_from_this(), next](const boost::system::error_code& error, std::size_t) {
    if (error || !self->open()) return self->Close();
    std::invoke(next, *self);
  };
}

void HttpConnection::CloseAfter(std::chrono::milliseconds limit) {
  timer_.expires_after(limit);
  timer_.async_wait([weak = weak_from_this()](const boost::system::error_code& error) {
    if (const auto self = weak.lock(); self && !error) self->Close();
  });
}

}  // namespace radartrack::server
