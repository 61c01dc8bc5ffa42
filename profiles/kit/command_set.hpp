// How to talk to a kind of card, and about what it says: for the prompt and the trace.
#pragma once

#include "card-core/apdu.hpp"
#include "card-core/memory.hpp"
#include "card-core/secrecy.hpp"
#include "profiles/kit/setting.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// A status word, with `x` for any digit, and what it says.
struct Meaning {
  std::string_view pattern;
  std::string_view text;
};

/// Sends a plain command under secure messaging, and gives the plain answer. Throws Error.
using SecuredSend = std::function<Bytes(Card& card, ByteView apdu)>;

struct CommandSet {
  std::uint8_t cla;
  std::uint8_t select_p2;

  // These take codes as a person names and types them, and throw UsageError.
  Bytes (*verify)(const Memory& card, std::string_view code, std::string_view value);
  Bytes (*unblock)(const Memory& card, std::string_view code, std::string_view puk,
                   std::string_view new_pin);

  /// Gives nothing for a command that the card does not have.
  std::string_view (*command_name)(const Command& command);

  /// Says which data holds a secret, beyond that of the PIN commands. `current` is the selected
  /// file.
  Secrecy (*secrecy)(const Command& command, const Memory& memory, const Path& current);

  /// Gives the status word of a write that worked after this many retries.
  StatusWord (*retried)(const Command& command, unsigned retries);

  std::vector<Meaning> meanings;

  /// Gives the host's side of a mode of secure messaging, if it is one of this card's. It may be
  /// null. Throws UsageError for wrong options.
  std::optional<SecuredSend> (*secured_send)(std::string_view mode, const Settings& options);

  /// Gives what a command or its answer's data says, beyond the status word. It may be null.
  std::string (*explain)(const Command& command, ByteView answer);

  /// Goes by its own meanings, or else by those of ISO 7816-4.
  std::string_view meaning(StatusWord status) const;
};

/// Gives what ISO 7816-4 says of a status word, if anything.
std::string_view iso_meaning(StatusWord status);

/// Tells whether the status word is a 63Cx with which a write has worked after retries.
bool counts_retries(const Command& command, StatusWord status);

/// Says what a 63Cx counts after this command. Gives an empty text for any other status word, and
/// for a command after which that is not known.
std::string counted_meaning(const Command& command, StatusWord status);

/// This serves a card of no known family.
const CommandSet& iso_command_set();

/// Adds the status words that GSM 11.11 and EN 726-3 share.
std::vector<Meaning> with_en726_meanings(std::vector<Meaning> own);

// These make VERIFY and UNBLOCK in this class, for codes that are filled with FF.
Bytes padded_verify(std::uint8_t cla, std::uint8_t reference, std::string_view value);
Bytes padded_unblock(std::uint8_t cla, std::uint8_t reference, std::string_view puk,
                     std::string_view new_pin);

/// Takes text such as "pin1" or "2", and gives 1 or 2.
std::uint8_t pin_number(std::string_view code);

}  // namespace softcard
