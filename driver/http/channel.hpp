#pragma once

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/beast/core/tcp_stream.hpp>

#include <functional>
#include <optional>

namespace softcard::http {

namespace asio = boost::asio;
namespace beast = boost::beast;
using asio::ip::tcp;
using boost::system::error_code;

/// A socket that may have TLS on it. Being one type, it has Beast's templates compiled only once.
class Channel {
 public:
  using executor_type = beast::tcp_stream::executor_type;
  using Completion = std::function<void(const error_code&, std::size_t)>;

  Channel(tcp::socket socket, std::optional<asio::ssl::context>& tls) : plain_(std::move(socket)) {
    if (tls) secured_.emplace(plain_, *tls);
  }

  beast::tcp_stream& plain() { return plain_; }
  executor_type get_executor() { return plain_.get_executor(); }

  void open(const std::function<void(const error_code&)>& then) {
    if (secured_) {
      secured_->async_handshake(asio::ssl::stream_base::server, then);
    } else {
      then({});
    }
  }

  void close(const std::function<void(const error_code&)>& then) {
    if (secured_) secured_->async_shutdown(then);
  }

  template <class Buffers, class Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    const auto buffer = first_of<asio::mutable_buffer>(buffers);
    const Completion completion = erased(std::forward<Handler>(handler));
    if (secured_) {
      secured_->async_read_some(buffer, completion);
    } else {
      plain_.async_read_some(buffer, completion);
    }
  }

  template <class Buffers, class Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    const auto buffer = first_of<asio::const_buffer>(buffers);
    const Completion completion = erased(std::forward<Handler>(handler));
    if (secured_) {
      secured_->async_write_some(buffer, completion);
    } else {
      plain_.async_write_some(buffer, completion);
    }
  }

 private:
  template <class Buffer, class Buffers>
  static Buffer first_of(const Buffers& buffers) {
    return *asio::buffer_sequence_begin(buffers);
  }

  /// Asio's handlers cannot be copied, as a std::function needs.
  template <class Handler>
  static Completion erased(Handler handler) {
    const auto shared = std::make_shared<Handler>(std::move(handler));
    return [shared](const error_code& error, std::size_t count) { (*shared)(error, count); };
  }

  beast::tcp_stream plain_;
  std::optional<asio::ssl::stream<beast::tcp_stream&>> secured_;
};

}  // namespace softcard::http
