#pragma once

#include "profiles/uicc/card/call.hpp"

namespace softcard::uicc {

/// Tables 10.3 and 10.4a
struct ClassByte {
  std::size_t channel = 0;
  bool secured = false;

  /// Nothing for a class that the card lacks. Class A0 has the basic channel.
  static std::optional<ClassByte> parse(std::uint8_t cla);
};

std::string_view command_name(const Command& command);

/// The status word for a write that failed.
StatusWord write_failure(const Command& command);

/// For a command in any class but A0: finds it in the table, checks its form, and runs it.
Response dispatch(const Call& call);

}  // namespace softcard::uicc
