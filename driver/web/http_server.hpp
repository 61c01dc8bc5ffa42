#pragma once

#include <functional>
#include <memory>
#include <string>

#include "ifd-handler/wire/descriptor.hpp"

namespace softcard::web {

struct Request {
  bool is_post = false;
  std::string path;  // After the token.
  std::string body;
};

struct Reply {
  unsigned status = 200;
  std::string type = "text/plain";
  std::string body;
};

/// Where a page is served: a port on loopback, and a token that nobody can guess.
struct Address {
  Descriptor listener;
  std::string host;
  std::string token;

  static Address make();
  std::string url() const { return "http://" + host + '/' + token + '/'; }
};

/// Passes on only requests that have the token, and that no other site made. It has one thread,
/// on which the handler runs.
class HttpServer {
 public:
  using Handler = std::function<Reply(const Request&)>;

  HttpServer(const Address& address, Handler handler);
  ~HttpServer();

 private:
  class Worker;
  std::unique_ptr<Worker> worker_;
};

}  // namespace softcard::web
