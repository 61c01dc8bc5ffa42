#include "driver/web/http_server.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::web {
namespace {

std::string path_prefix(const Address& address) {
  return '/' + address.token + '/';
}

bool admits(const Address& address, const http::Request& request) {
  const std::string by_name = "localhost:" + std::to_string(address.listener.port);
  if (request.host != address.listener.host() && request.host != by_name) return false;
  if (!request.origin.empty() && request.origin != "http://" + request.host) return false;

  const std::string prefix = path_prefix(address);
  const std::string given_prefix = request.target.substr(0, prefix.size());
  return crypto::same_secret(to_bytes(given_prefix), to_bytes(prefix));
}

http::Server::Options page_options(const Address& address, HttpServer::Handler handler) {
  const auto screen = [&address](const http::Request& request) -> std::optional<http::Reply> {
    if (admits(address, request)) return std::nullopt;
    return http::Reply{.status = 403, .body = "Use the address that softcard printed."};
  };
  const auto pass_on = [&address, handler = std::move(handler)](const http::Request& request) {
    const std::string path = request.target.substr(path_prefix(address).size());
    Reply reply = handler({.is_post = request.is_post, .path = path, .body = request.body});
    return http::Reply{.status = reply.status,
                       .type = reply.type + "; charset=utf-8",
                       .body = std::move(reply.body)};
  };
  return {.max_body = 1 << 20,
          .too_large = "The limit for a request is 1 MiB.",
          .headers = {{"Cache-Control", "no-store"},
                      {"Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'"},
                      {"Referrer-Policy", "same-origin"},
                      {"X-Content-Type-Options", "nosniff"}},
          .screen = screen,
          .handler = pass_on};
}

}  // namespace

Address Address::make() {
  return {.listener = http::Listener::on_loopback(0, "cannot serve the page"),
          .token = to_hex(crypto::random_bytes(16))};
}

HttpServer::HttpServer(const Address& address, Handler handler)
    : server_(address.listener, page_options(address, std::move(handler))) {}

}  // namespace softcard::web
