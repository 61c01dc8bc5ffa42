#pragma once

#include <any>

#include "card-core/apdu.hpp"
#include "card-core/nvm.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// What a reset clears, in words that fit every card.
struct SessionView {
  bool powered = false;
  Path current;
  std::vector<std::string> rights;
};

/// A card that runs in this process, and so can be looked into.
class LocalCard : public Card {
 public:
  struct Rehearsal {
    StatusWord status = sw::mute;
    Path current;  // This is the current file of the command's channel afterwards.
  };

  virtual Nvm& nvm() = 0;

  /// Tells how a SELECT or a READ would end if no file were damaged, and changes nothing. The
  /// command must not be one for an application.
  virtual Rehearsal rehearse(const Command& command) = 0;

  /// Gives the current file of the logical channel that this class byte names. It may be a link.
  virtual Path current_file(std::uint8_t cla) const = 0;

  /// Gives the state of the basic channel.
  virtual SessionView session() const = 0;

  /// Gives the rule by which a strict card would have refused the last command, if any, and forgets
  /// it.
  virtual std::string_view take_tolerated_rule() = 0;

  /// Changes the memory between two commands. The session goes on, without whatever the change has
  /// removed. Throws Error if the write fails, and nothing has changed.
  virtual void rewrite(const Memory& changed) = 0;

  /// Gives a copy of the session, which only `resume` can read.
  virtual std::any save_session() const = 0;

  /// Goes on with a session that was saved when the memory was `then`, as far as the memory now
  /// allows. For one of another kind of card, it does nothing.
  virtual void resume(const std::any& session, const Memory& then) = 0;

  const Memory& memory() { return nvm().memory(); }

  /// Gives the memory whose files a terminal sees now, which may be a part of the card's.
  virtual Memory& active_memory() { return nvm().memory(); }
};

}  // namespace softcard
