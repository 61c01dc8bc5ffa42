#include "driver/http/server.hpp"

#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

#include <set>

#include "card-core/crypto/primitives.hpp"
#include "driver/http/channel.hpp"
#include "driver/system/async_io.hpp"
#include "driver/system/event_loop.hpp"

namespace softcard::http {

/// What a server shares with its connections, which may outlast it by a moment.
struct Server::State {
  Options options;
  std::optional<asio::ssl::context> tls;
  std::set<beast::tcp_stream*> streams;  // Only the I/O thread uses this.
  AsyncIo io;
};

namespace {

using beast::http::field;

constexpr std::size_t max_header = 16 << 10;
// The parser's own limits leave out the line that gives a chunk's size.
constexpr std::size_t max_buffered = 64 << 10;
constexpr std::size_t max_connections = 64;
constexpr std::chrono::seconds time_limit{10};

asio::ssl::context context_for(const TlsIdentity& identity) {
  asio::ssl::context context(asio::ssl::context::tls_server);
  SSL_CTX* native = context.native_handle();
  crypto::require(SSL_CTX_set_min_proto_version(native, TLS1_2_VERSION) == 1, "TLS");
  // No client comes back with its session, so none is kept for it.
  SSL_CTX_set_session_cache_mode(native, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_options(native, SSL_OP_NO_TICKET);
  SSL_CTX_set_num_tickets(native, 0);
  crypto::require(SSL_CTX_use_certificate(native, identity.certificate.openssl()) == 1, "TLS");
  crypto::require(SSL_CTX_use_PrivateKey(native, identity.key.openssl()) == 1, "TLS");
  return context;
}

/// Gives the whole reply as one text, which then takes one write, and one record of TLS.
std::string text_of(const Reply& reply, const Headers& headers) {
  const auto status = beast::http::int_to_status(reply.status);
  std::string text = "HTTP/1.1 " + std::to_string(reply.status) + ' ' +
                     std::string(beast::http::obsolete_reason(status)) + "\r\n";
  if (status != beast::http::status::no_content) {
    text += "Content-Type: " + reply.type + "\r\n";
    text += "Content-Length: " + std::to_string(reply.body.size()) + "\r\n";
  }
  if (status == beast::http::status::method_not_allowed) text += "Allow: POST\r\n";
  for (const auto& [name, value] : headers) text += name + ": " + value + "\r\n";
  return text + "Connection: close\r\n\r\n" + reply.body;
}

/// Gives nothing for an error of the connection itself, after which nobody is there to be told.
std::optional<Reply> refusal_for(const error_code& failure, const Server::Options& options) {
  using beast::http::error;
  if (failure == error::body_limit || failure == error::buffer_overflow)
    return Reply{.status = 413, .body = options.too_large};
  if (failure == error::header_limit)
    return Reply{.status = 431, .body = "The limit for a header is 16 KiB.\n"};
  const bool is_from_parser = failure.category() == make_error_code(error::bad_method).category();
  if (!is_from_parser || failure == error::end_of_stream) return std::nullopt;
  return Reply{.status = 400, .body = "This is not HTTP: " + failure.message() + ".\n"};
}

/// One request and its reply.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(tcp::socket socket, std::shared_ptr<Server::State> server)
      : server_(std::move(server)), channel_(std::move(socket), server_->tls) {
    parser_.body_limit(server_->options.max_body);
    parser_.header_limit(max_header);
    server_->streams.insert(&channel_.plain());
  }
  Connection(const Connection&) = delete;
  ~Connection() { server_->streams.erase(&channel_.plain()); }

  void start() {
    channel_.plain().expires_after(time_limit);
    channel_.open([self = shared_from_this()](const error_code& error) {
      if (!error) self->read();
    });
  }

 private:
  // Boost 1.74 loses the body limit's error unless the header is read by itself.
  void read() {
    channel_.plain().expires_after(time_limit);
    const auto done = [self = shared_from_this()](const error_code& error, std::size_t) {
      self->on_read(error);
    };
    if (parser_.is_header_done()) {
      beast::http::async_read(channel_, buffer_, parser_, done);
    } else {
      beast::http::async_read_header(channel_, buffer_, parser_, done);
    }
  }

  void on_read(const error_code& error) {
    if (error) {
      if (const std::optional<Reply> refusal = refusal_for(error, server_->options))
        write(text_of(*refusal, server_->options.headers), &Connection::discard_input);
      return;
    }
    if (parser_.is_done()) {
      start_handler();
    } else if (beast::iequals(parser_.get()[field::expect], "100-continue")) {
      write("HTTP/1.1 100 Continue\r\n\r\n", &Connection::read);
    } else {
      read();
    }
  }

  // Only the I/O thread may destroy a connection, so the task borrows what its follower holds.
  void start_handler() {
    if (server_->io.is_stopped()) return;  // What `screen` refers to may be gone.
    auto& message = parser_.get();
    request_ = {.is_post = message.method() == beast::http::verb::post,
                .target = std::string(message.target()),
                .host = std::string(message[field::host]),
                .origin = std::string(message[field::origin]),
                .body = std::move(message.body())};
    const auto& screen = server_->options.screen;
    if (const std::optional<Reply> refusal = screen ? screen(request_) : std::nullopt) {
      answer(*refusal);
      return;
    }
    const auto task = [this] { reply_ = server_->options.handler(request_); };
    const auto then = [self = shared_from_this()] { self->answer(self->reply_); };
    server_->io.run_blocking(task, then);
  }

  void answer(const Reply& reply) {
    std::string text = text_of(reply, server_->options.headers);
    const bool wants_only_header = parser_.get().method() == beast::http::verb::head;
    if (wants_only_header) text.resize(text.size() - reply.body.size());
    write(std::move(text), &Connection::close);
  }

  void write(std::string text, void (Connection::*then)()) {
    output_ = std::move(text);
    channel_.plain().expires_after(time_limit);
    asio::async_write(channel_, asio::buffer(output_),
                      [self = shared_from_this(), then](const error_code& error, std::size_t) {
                        if (!error) std::invoke(then, self);
                      });
  }

  // Closing with unread input would reset the connection, and a client that is still sending would
  // never see the reply. The reply's time limit holds for this too.
  void discard_input() {
    buffer_.clear();
    channel_.async_read_some(buffer_.prepare(max_buffered),
                             [self = shared_from_this()](const error_code& error, std::size_t) {
                               if (!error) self->discard_input();
                             });
  }

  void close() {
    channel_.close([self = shared_from_this()](const error_code&) {});
  }

  std::shared_ptr<Server::State> server_;
  Channel channel_;
  beast::flat_buffer buffer_{max_buffered};
  beast::http::request_parser<beast::http::string_body> parser_;
  Request request_;
  Reply reply_{.status = 500};
  std::string output_;
};

}  // namespace

Server::Server(const Listener& listener, Options options) : state_(std::make_shared<State>()) {
  state_->options = std::move(options);
  if (state_->options.tls) state_->tls = context_for(*state_->options.tls);
  state_->io.accept_all(listener.socket, [this](Descriptor peer) {
    if (state_->streams.size() >= max_connections) return;
    tcp::socket socket(event_loop(), tcp::v4(), peer.get());
    peer.release();
    std::make_shared<Connection>(std::move(socket), state_)->start();
  });
}

Server::~Server() {
  state_->io.stop();
  asio::post(event_loop(), [state = state_] {
    for (beast::tcp_stream* stream : state->streams) stream->close();
  });
}

}  // namespace softcard::http
