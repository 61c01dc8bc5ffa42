#include "driver/web/http_server.hpp"

#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http.hpp>

#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"
#include "driver/system/background.hpp"
#include "driver/system/messages.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "ifd-handler/wire/sockets.hpp"

namespace softcard::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::size_t max_body = 1 << 20;
constexpr std::size_t max_header = 16 << 10;
constexpr long max_connections = 64;
constexpr std::chrono::seconds patience{10};

using HttpRequest = http::request<http::string_body>;

struct Gate {
  std::string host;
  std::string token;
  HttpServer::Handler handler;

  Reply answer(const HttpRequest& request) const {
    const std::string given_host(request[http::field::host]);
    const std::string origin(request[http::field::origin]);
    const std::string target(request.target());
    const std::string prefix = '/' + token + '/';
    const bool own_host =
        given_host == host || given_host == "localhost" + host.substr(host.find(':'));
    if (!own_host || (!origin.empty() && origin != "http://" + given_host) ||
        !crypto::same_secret(to_bytes(target.substr(0, prefix.size())), to_bytes(prefix))) {
      return {.status = 403, .body = "Use the address that softcard printed."};
    }
    return handler(
        {request.method() == http::verb::post, target.substr(prefix.size()), request.body()});
  }
};

/// One request and its reply.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(tcp::socket socket, std::shared_ptr<const Gate> gate)
      : stream_(std::move(socket)), gate_(std::move(gate)) {
    parser_.body_limit(max_body);
    parser_.header_limit(max_header);
  }

  // Boost 1.74 loses the body limit's error unless the header is read by itself.
  void read() {
    stream_.expires_after(patience);
    const auto done = [self = shared_from_this()](const error_code& error, std::size_t) {
      self->on_read(error);
    };
    if (parser_.is_header_done()) {
      http::async_read(stream_, buffer_, parser_, done);
    } else {
      http::async_read_header(stream_, buffer_, parser_, done);
    }
  }

 private:
  void on_read(const error_code& error) {
    if (error == http::error::body_limit || error == http::error::header_limit) {
      return write({.status = 413, .body = "The limit for a request is 1 MiB."});
    }
    if (error) return;
    parser_.is_done() ? write(gate_->answer(parser_.get())) : read();
  }

  void write(Reply reply) {
    response_.result(reply.status);
    response_.set(http::field::content_type, reply.type + "; charset=utf-8");
    response_.set(http::field::cache_control, "no-store");
    response_.set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
    response_.set("Referrer-Policy", "same-origin");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.keep_alive(false);
    response_.body() = std::move(reply.body);
    response_.prepare_payload();
    stream_.expires_after(patience);
    http::async_write(stream_, response_,
                      [self = shared_from_this()](const error_code&, std::size_t) {});
  }

  boost::beast::tcp_stream stream_;
  std::shared_ptr<const Gate> gate_;
  boost::beast::flat_buffer buffer_;
  http::request_parser<http::string_body> parser_;
  http::response<http::string_body> response_;
};

}  // namespace

Address Address::make() {
  sockaddr_in any_port{};
  any_port.sin_family = AF_INET;
  any_port.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* address = reinterpret_cast<sockaddr*>(&any_port);
  socklen_t size = sizeof any_port;
  Descriptor listener(platform::new_socket(AF_INET));
  if (::bind(listener.get(), address, size) != 0 || ::listen(listener.get(), SOMAXCONN) != 0 ||
      ::getsockname(listener.get(), address, &size) != 0) {
    fail_with_errno("cannot serve the page");
  }
  return {std::move(listener), SocketAddress{loopback, ntohs(any_port.sin_port)}.text(),
          to_hex(crypto::random_bytes(16))};
}

class HttpServer::Worker {
 public:
  Worker(const Address& address, Handler handler)
      : gate_(std::make_shared<Gate>(Gate{address.host, address.token, std::move(handler)})),
        acceptor_(io_, tcp::v4(), ::fcntl(address.listener.get(), F_DUPFD_CLOEXEC, 0)),
        thread_([this](const Interruption& /*stop*/) {
          accept_next();
          io_.run();
        }) {}

  ~Worker() { io_.stop(); }

 private:
  void accept_next() {
    acceptor_.async_accept([this](const error_code& error, tcp::socket socket) {
      // Each connection holds the gate, so that is their count.
      if (!error && gate_.use_count() <= max_connections)
        std::make_shared<Connection>(std::move(socket), gate_)->read();
      accept_next();
    });
  }

  std::shared_ptr<const Gate> gate_;
  asio::io_context io_{1};
  tcp::acceptor acceptor_;
  Background thread_;
};

HttpServer::HttpServer(const Address& address, Handler handler)
    : worker_(std::make_unique<Worker>(address, std::move(handler))) {}

HttpServer::~HttpServer() = default;

}  // namespace softcard::web
