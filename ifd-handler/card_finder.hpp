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

  /// A card that has greeted, or none. Only a fresh connection is waited for, up to `patience`.
  std::unique_ptr<CardLink> find(std::chrono::milliseconds patience);

  /// Sleeps until find() has something to do, `interruption` is ready or the deadline has come.
  void wait(pollfd interruption, Deadline deadline) const;

 private:
  void dial(bool socket_is_new);

  SocketAddress address_;
  std::chrono::milliseconds command_timeout_;
  SocketWatch watch_;
  std::unique_ptr<CardLink> candidate_;
  Deadline next_dial_;
};

}  // namespace softcard::ifd
