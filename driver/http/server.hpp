// HTTP/1.1 on loopback, with or without TLS. No other file needs to compile Boost.Beast.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "card-core/crypto/x509.hpp"
#include "ifd-handler/wire/descriptor.hpp"

namespace softcard::http {

using Headers = std::vector<std::pair<std::string, std::string>>;

struct Request {
  bool is_post = false;
  std::string target;
  std::string host;
  std::string origin;
  std::string body;
};

struct Reply {
  unsigned status = 200;
  std::string type = "text/plain; charset=utf-8";
  std::string body;
};

/// A listening socket on 127.0.0.1. Clients queue at it until a server takes it.
struct Listener {
  Descriptor socket;
  std::uint16_t port = 0;

  /// Port 0 stands for any free one. Throws Error, whose message starts with `failure`.
  static Listener on_loopback(std::uint16_t port, const std::string& failure);

  std::string host() const;
};

struct TlsIdentity {
  crypto::X509Certificate certificate;
  crypto::EcKey key;
};

/// Takes one request on each connection, and at most 64 connections at a time. The handshake, the
/// header, the body and the reply may each take 10 seconds.
class Server {
 public:
  struct Options {
    std::optional<TlsIdentity> tls;
    std::size_t max_body = 0;
    std::string too_large;  // This is the text of the status 413.
    Headers headers;        // Every reply has these.

    /// If it is given, it may refuse a request before that takes a thread. It must not block.
    std::function<std::optional<Reply>(const Request&)> screen;

    /// Each request runs it as a task of its own, so several may be in it at once.
    std::function<Reply(const Request&)> handler;
  };

  /// The listener must outlast the server. Throws Error.
  Server(const Listener& listener, Options options);
  Server(const Server&) = delete;

  /// Waits for the requests that are in the handler.
  ~Server();

  struct State;

 private:
  const std::shared_ptr<State> state_;
};

}  // namespace softcard::http
