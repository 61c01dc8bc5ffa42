#pragma once

#include "card-core/apdu.hpp"
#include "profiles/kit/dialect.hpp"
#include "profiles/kit/schema.hpp"

namespace softcard::gsm {

enum ToolkitInstruction : std::uint8_t {
  fetch_instruction = 0x12,
  response_instruction = 0x14,
  envelope_instruction = 0xC2
};

// toolkit_section.cpp
Section toolkit_section();

/// The proactive command for one step, as a menu would have it. Throws Error.
Bytes command_for_step(const Node& step);

// toolkit_words.cpp

/// What a FETCH, a TERMINAL RESPONSE or an ENVELOPE says. Empty for any other command.
std::string explain_toolkit(const Command& command, ByteView answer);

struct TerminalResponse {
  std::uint8_t result = 0;
  std::string meaning;
  std::optional<std::string> text;
  std::optional<unsigned> item;
};

TerminalResponse read_terminal_response(ByteView data);

}  // namespace softcard::gsm
