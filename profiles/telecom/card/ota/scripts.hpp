// Remote file management (TS 102 226).
#pragma once

#include "profiles/telecom/card/card_rules.hpp"

namespace softcard::telecom::ota {

struct Application {
  RemoteAccess access;
  bool takes_expanded = false;
  std::optional<std::uint8_t> minimum;  // It holds beside the card's.
};

/// Gives the application at this toolkit application reference: the card's own instance if it has
/// a list of them, and else that of TS 101 220 annex D.
std::optional<Application> application_at(const Memory& memory, std::uint32_t tar);

/// The tags of the expanded format (TS 101 220 7.2).
namespace script_tag {
enum : std::uint8_t {
  definite_script = 0xAA,
  definite_response = 0xAB,
  indefinite_script = 0xAE,
  indefinite_response = 0xAF,
  command = 0x22,
  command_to_understand = 0xA2,
  answer = 0x23,
  executed = 0x80,
  immediate_action = 0x81,
  error_action = 0x82,
  chaining = 0x83,
  bad_format = 0x90,
};
}

/// A compact response starts with the count of commands and the last status word.
inline constexpr std::size_t compact_head_size = 3;

struct ScriptResult {
  Bytes response;
  std::vector<Bytes> proactive;  // The script asks the card to give the terminal these commands.
};

/// The response has at most `room` bytes.
ScriptResult run_script(const RemoteCard& card, ByteView script, bool takes_expanded,
                        std::size_t room);

}  // namespace softcard::telecom::ota
