#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "card-core/memory.hpp"
#include "ifd-handler/wire/descriptor.hpp"
#include "profiles/kit/message.hpp"
#include "softcard/card.hpp"

namespace softcard {

class Keypad;

namespace modem {
class Network;
}

/// Is called on a thread of the link's, for a card that it can serve no more. It must not block.
using OnCardLost = std::function<void(const std::string& reason)>;

/// The way by which clients reach one card. It lasts while that card goes in and out.
/// Failures are thrown as Error.
class Link {
 public:
  Link() = default;
  Link(const Link&) = delete;
  virtual ~Link() = default;

  // Any thread may call these at any time.

  /// Gives the number by which users name the card, also while it is out.
  virtual unsigned slot() const = 0;

  /// Gives what `status` shows after the card's name.
  virtual std::string status_suffix() const { return {}; }

  /// Gives null unless the reader has a PIN pad.
  virtual Keypad* keypad() const { return nullptr; }

  /// Gives the address at which clients reach the card, unless they do that through a reader.
  virtual std::string port() const { return {}; }

  /// Gives null unless the card is in a mobile network.
  virtual modem::Network* network() const { return nullptr; }

  /// Throws UsageError if the link cannot serve a card with this memory.
  virtual void check_takes(const Memory& /*memory*/) const {}

  /// Tells the client that the card was changed from outside, if there is a way to.
  virtual void notify_change(const std::vector<std::size_t>& /*new_message_records*/) {}

  /// Tells it that the network may now take the card or lose it.
  virtual void notify_network_change() {}

  /// Gives false unless the client has taken the message in place of the card.
  virtual bool pass_on(const ShortMessage& /*message*/) { return false; }

  /// While the lock is held, the link sends no commands of its own to the card.
  virtual std::unique_lock<std::mutex> pause() { return {}; }

  // The others are called by one thread at a time.

  /// Comes before a card goes in or replaces another. The function gives that card's memory, for as
  /// long as the card is in.
  virtual void prepare_for(const std::function<Memory()>& /*memory*/) {}

  /// Puts the card in, and returns once clients see it.
  virtual void attach(std::shared_ptr<Card> card, OnCardLost on_lost) = 0;
  virtual bool is_attached() const = 0;

  /// Gives the socket on which requests for the card come until it is detached, if there is one.
  virtual Descriptor take_control_socket() { return {}; }

  /// Tells whether the card has left by itself, and waits only to be detached.
  virtual bool has_lost_its_card() const { return false; }

  /// Throws if clients could not learn of a removal now.
  virtual void check_can_show_removal() {}

  /// Runs `replace` between two commands, and returns once clients see a new card. For a card that
  /// is lost, it does nothing and gives false.
  virtual bool replace_card(const std::function<void()>& replace) = 0;

  /// Takes the card out, after any command that is under way.
  virtual void detach() = 0;

  /// Waits until clients see that the card was detached. Gives false if they still see it after 10
  /// seconds.
  virtual bool await_removal() { return true; }

  /// Gives the name under which PC/SC clients see the card's reader, if they do.
  virtual std::string reader_name() const { return {}; }

  /// Gives the words that follow "the card is in".
  virtual std::string location() const = 0;
};

}  // namespace softcard
