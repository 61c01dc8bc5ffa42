#pragma once

#include <functional>
#include <string>

#include "driver/http/server.hpp"

namespace softcard::web {

struct Request {
  bool is_post = false;
  std::string path;  // This is what follows the token.
  std::string body;
};

struct Reply {
  unsigned status = 200;
  std::string type = "text/plain";
  std::string body;
};

/// Where a page is served: a port on loopback, and a token that nobody can guess.
struct Address {
  http::Listener listener;
  std::string token;

  static Address make();
  std::string url() const { return "http://" + listener.host() + '/' + token + '/'; }
};

/// Passes on only requests that have the token, and that no other site made. Each runs the handler
/// as a task of its own, so several may be in it at once.
class HttpServer {
 public:
  using Handler = std::function<Reply(const Request&)>;

  /// The address must outlast the server, whose end waits for the requests in the handler.
  HttpServer(const Address& address, Handler handler);

 private:
  http::Server server_;
};

}  // namespace softcard::web
