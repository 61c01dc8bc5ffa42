#pragma once

#include <any>
#include <deque>

#include "card-core/nvm.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// What a reset clears, in words that fit every card.
struct SessionView {
  bool powered = false;
  Path current;
  std::vector<std::string> rights;
};

/// Between a test and a card's toolkit. It outlasts a reset.
struct Mailbox {
  std::deque<Bytes> commands;  // Each stays until the terminal has answered it.
  std::deque<Bytes> responses;
  bool was_used = false;
};

/// A card that runs in this process, and so can be looked into.
class LocalCard : public Card {
 public:
  virtual Nvm& nvm() = 0;

  /// Of the logical channel that this class byte names.
  virtual Path current_file(std::uint8_t cla) const = 0;

  /// Of the basic channel.
  virtual SessionView session() const = 0;

  /// The rule by which a strict card would have refused the last command, or nothing. It is given
  /// once.
  virtual std::string_view take_kindness() = 0;

  /// Changes the memory between two commands. The session goes on, without whatever the change has
  /// removed. Throws Error if the write fails, and nothing has changed.
  virtual void rewrite(const Memory& changed) = 0;

  /// A copy of the session, which only `resume` can read.
  virtual std::any save_session() const = 0;

  /// Goes on with a session that was saved when the memory was `then`, as far as the memory now
  /// allows. For one of another kind of card, it does nothing.
  virtual void resume(const std::any& session, const Memory& then) = 0;

  const Memory& memory() { return nvm().memory(); }
  Mailbox& mailbox() { return mailbox_; }

 private:
  Mailbox mailbox_;
};

}  // namespace softcard
