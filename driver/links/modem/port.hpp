#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/descriptor.hpp"

namespace softcard::modem {

/// Any other address of a port is a path.
inline bool names_a_socket(const std::string& address) {
  return address.starts_with("tcp:") || address.starts_with("abstract:");
}

/// Where clients reach the modem, one at a time.
class Port {
 public:
  /// Takes a path for the link to a pseudo-terminal, tcp:PORT or abstract:NAME. Without any, the
  /// link is in a temporary folder. Throws Error.
  static std::unique_ptr<Port> open(const std::optional<std::string>& given);

  Port() = default;
  Port(const Port&) = delete;
  virtual ~Port() = default;

  /// Gives what a client is to be told.
  virtual std::string address() const = 0;

  /// Gives what to wait for before read(). It may change with each read().
  virtual pollfd event() const = 0;

  /// Gives what the client has written, which may be nothing yet, or no value if it has left.
  virtual std::optional<std::string> read() = 0;

  /// Whether the client has left, though read() may still have something of it.
  virtual bool has_hung_up() const = 0;

  /// Gives how many bytes must be read before their turn, since the system may discard them.
  virtual std::size_t read_ahead() const { return 0; }

  /// Never waits, and gives how much it has taken. What is for a client that has left counts too.
  virtual std::size_t write(std::string_view text) = 0;

  /// Gives a descriptor of its own, on which to wait for room to write.
  virtual Descriptor duplicate() const = 0;
};

}  // namespace softcard::modem
