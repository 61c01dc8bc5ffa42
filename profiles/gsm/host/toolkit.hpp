#pragma once

#include "card-core/apdu.hpp"
#include "profiles/kit/dialect.hpp"
#include "profiles/kit/schema.hpp"

namespace softcard::gsm {

// toolkit_section.cpp
Section toolkit_section();

/// The proactive command for one step, as a menu would have it. Throws Error.
Bytes command_for_step(const Node& step);

// toolkit_words.cpp

/// What a FETCH, a TERMINAL RESPONSE or an ENVELOPE says. Empty for any other command.
std::string explain_toolkit(const Command& command, ByteView answer);

/// Whether the command carries a hidden input, or a script that is not ciphered.
Secrecy toolkit_secrecy(const Command& command);

struct TerminalResponse {
  std::uint8_t result = 0;
  std::string meaning;
  std::optional<std::string> text;
  std::optional<unsigned> item;
};

TerminalResponse read_terminal_response(ByteView data);

}  // namespace softcard::gsm
