#pragma once

#include <memory>

#include "ifd-handler/card_link.hpp"
#include "ifd-handler/socket_watch.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard::ifd {

/// Gets an empty slot its next card: connects when a socket appears, and awaits the greeting.
class CardFinder {
 public:
  CardFinder(const ReaderConfig& config, unsigned slot);

  /// Gives a card that has greeted, or null. Only a new connection gets `greeting_timeout` for
  /// that.
  std::unique_ptr<CardLink> find(std::chrono::milliseconds greeting_timeout);

  /// Sleeps until find() has something to do, `interruption` is ready or the deadline has come.
  void wait(pollfd interruption, Deadline deadline) const;

 private:
  void connect(bool socket_is_new);

  SocketAddress address_;
  std::chrono::milliseconds command_timeout_;
  SocketWatch watch_;
  std::unique_ptr<CardLink> candidate_;
  Deadline next_attempt_;
  std::error_code last_error_;
};

}  // namespace softcard::ifd
