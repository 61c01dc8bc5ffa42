// The AT commands of V.250, TS 27.007 and TS 27.005.
#pragma once

#include <functional>
#include <map>

#include "driver/links/modem/charsets.hpp"
#include "driver/links/modem/terminal.hpp"

namespace softcard::modem {

// Types of address.
constexpr unsigned national_number = 129;
constexpr unsigned international_number = 145;

/// What ATZ puts back.
struct Profile {
  bool echoes = true;
  Charset charset = Charset::ira;
  std::size_t phone_book = 0;
  bool needs_pin2 = false;

  /// Of the commands that only keep what they are given, such as +CMEE.
  std::map<std::string, std::string> kept;
};

/// What the handlers work on.
struct Context {
  Profile profile;
  std::optional<Terminal> terminal;  // Nothing while there is no card.
  std::vector<std::string> lines;    // The answer so far.
  std::vector<std::string> news;     // Lines that follow the answer unasked.

  /// Set by a command that goes on after a prompt, with the text up to Ctrl-Z.
  std::function<void(Context&, const std::string&)> after_prompt;

  bool client_is_ofono = false;
  bool ofono_will_listen = false;
  bool client_has_toolkit = false;
  bool client_fetches = false;       // It speaks the toolkit itself, through +CSIM.
  bool command_is_orphaned = false;  // Its client has left.
  bool toolkit_has_ended = false;
  Bytes proactive;  // Fetched, and not yet answered.

  /// Starts the card if need be. Throws Refused.
  Terminal& card();

  unsigned kept_number(const std::string& name, std::size_t position = 0) const;
};

using Handler = void (*)(Context& context, const AtCommand& command);

struct Row {
  std::string_view name;
  Handler run = nullptr;
  Handler read = nullptr;
  Handler set = nullptr;
  std::string_view choices;  // The answer to =?, unless there is `test`.
  Handler test = nullptr;
};

using Rows = std::vector<Row>;

// Each is a file of this folder.
Rows general_commands();
Rows pin_commands();
Rows card_access_commands();
Rows phone_book_commands();
Rows message_commands();
Rows toolkit_commands();

/// From now on the client gets the proactive commands, starting with the menu.
void offer_toolkit(Context& context);

/// Fetches what the card has announced, and passes it on or answers it.
void serve_toolkit(Context& context);

/// Throws Refused.
Bytes hex_value(const AtCommand& command, std::size_t position);

}  // namespace softcard::modem
