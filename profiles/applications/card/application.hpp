#pragma once

#include <string>

#include "card-core/apdu.hpp"
#include "card-core/memory.hpp"
#include "card-core/secrecy.hpp"

namespace softcard::applications {

/// What an application remembers on one logical channel. A new SELECT or a reset clears it.
struct Session {
  /// How far a terminal has come in long data, which it fetches with one command for each piece.
  struct Reading {
    Bytes version;  // This tells whether the data has changed meanwhile.
    std::size_t offset = 0;
  };

  /// The blocks of STORE DATA that have come so far.
  struct Chain {
    Bytes data;
    std::size_t blocks = 0;
  };

  std::string state;
  std::optional<Reading> reading;
  Chain chain;
};

struct Call {
  const Command& command;  // Its class byte is as on the basic channel.
  Memory& memory;
  Session& session;
};

/// What a card has under an AID. It gives whole answers, and the card deals with the protocol and
/// the channels.
class Application {
 public:
  virtual ~Application() = default;

  /// Answers the SELECT that has chosen it. It stays selected whatever it says.
  virtual Response select(const Call& call) = 0;

  /// May answer a SELECT by a name that nothing on the card has.
  virtual std::optional<Response> select_unknown(const Call& /*call*/) { return std::nullopt; }

  /// A command that it does not take goes to the card's own command set.
  virtual bool takes(const Command& /*command*/) const { return true; }

  virtual Response process(const Call& call) = 0;

  /// Gives nothing for a command that it has no name for.
  virtual std::string command_name(const Command& /*command*/, const Session& /*session*/) const {
    return {};
  }

  /// Unless an application knows better, any of its data may be a secret.
  virtual Secrecy secrecy(const Command& /*command*/) const {
    return {.command = true, .answer = true};
  }
};

/// Splits an answer into its data and its status word.
inline Response response_in(ByteView answer) {
  return {to_bytes(data_of(answer)), status_of(answer)};
}

}  // namespace softcard::applications
