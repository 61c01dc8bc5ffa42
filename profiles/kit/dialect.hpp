// How to talk to a kind of card, and about what it says: for the prompt and the trace.
#pragma once

#include "card-core/apdu.hpp"
#include "card-core/memory.hpp"
#include "profiles/kit/setting.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// A status word, with `x` for any digit, and what it says.
struct Meaning {
  std::string_view pattern;
  std::string_view text;
};

struct Secrecy {
  bool command = false;
  bool answer = false;
};

/// Sends a plain command under secure messaging, and gives the plain answer. Throws Error.
using SecuredSend = std::function<Bytes(Card& card, ByteView apdu)>;

struct Dialect {
  std::uint8_t cla;
  std::uint8_t select_p2;

  // These take codes as a person names and types them, and throw UsageError.
  Bytes (*verify)(const Memory& card, std::string_view code, std::string_view value);
  Bytes (*unblock)(const Memory& card, std::string_view code, std::string_view puk,
                   std::string_view new_pin);

  /// Empty for a command that the card does not have.
  std::string_view (*command_name)(const Command& command);

  /// Which data holds a secret, beyond that of the PIN commands. `current` is the selected file.
  Secrecy (*secrecy)(const Command& command, const Memory& memory, const Path& current);

  /// For a write that worked after this many retries.
  StatusWord (*retried)(const Command& command, unsigned retries);

  std::vector<Meaning> meanings;

  /// The host's side of a mode of secure messaging, if it is one of this card's. May be missing.
  /// Throws UsageError for wrong options.
  std::optional<SecuredSend> (*secured_send)(std::string_view mode, const Settings& options);

  /// What a command or its answer's data says, beyond the status word. May be missing.
  std::string (*explain)(const Command& command, ByteView answer);

  /// By its own meanings, or else by those of ISO 7816-4.
  std::string_view meaning(StatusWord status) const;
};

/// For a card of no known family.
const Dialect& iso_dialect();

/// The status words that GSM 11.11 and EN 726-3 share, after `own`.
std::vector<Meaning> with_en726_meanings(std::vector<Meaning> own);

// VERIFY and UNBLOCK in this class, for codes that are filled with FF.
Bytes padded_verify(std::uint8_t cla, std::uint8_t reference, std::string_view value);
Bytes padded_unblock(std::uint8_t cla, std::uint8_t reference, std::string_view puk,
                     std::string_view new_pin);

/// 1 or 2, for "pin1" or "2".
std::uint8_t pin_number(std::string_view code);

}  // namespace softcard
