#include "tests/bench/https.hpp"

#include <fmt/format.h>
#include <openssl/ssl.h>

#include <array>
#include <memory>

#include "softcard/error.hpp"

namespace softcard::bench {

std::string post_json(const std::string& address, const std::string& path,
                      const std::string& body) {
  static const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(
      SSL_CTX_new(TLS_client_method()), SSL_CTX_free);
  const std::unique_ptr<BIO, decltype(&BIO_free_all)> connection(BIO_new_ssl_connect(context.get()),
                                                                 BIO_free_all);
  BIO_set_conn_hostname(connection.get(), address.c_str());
  BIO_set_conn_mode(connection.get(), BIO_SOCK_NODELAY);

  const std::string request = fmt::format(
      "POST {} HTTP/1.1\r\nHost: {}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n"
      "Connection: close\r\n\r\n{}",
      path, address, body.size(), body);
  if (BIO_puts(connection.get(), request.c_str()) <= 0) throw Error("cannot post to " + address);

  std::string reply;
  std::array<char, 16384> buffer{};
  for (std::size_t count = 0;
       BIO_read_ex(connection.get(), buffer.data(), buffer.size(), &count) == 1;)
    reply.append(buffer.data(), count);
  if (!reply.starts_with("HTTP/1.1 200")) throw Error(path + " gave " + reply);
  const std::string_view end_of_header = "\r\n\r\n";
  return reply.substr(reply.find(end_of_header) + end_of_header.size());
}

}  // namespace softcard::bench
