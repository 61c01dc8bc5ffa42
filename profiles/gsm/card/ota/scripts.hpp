// Remote file management (TS 102 226).
#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::gsm::ota {

struct Application {
  RemoteScope scope = RemoteScope::sim;
  bool takes_expanded = false;
};

/// TS 101 220 annex D
std::optional<Application> application_at(std::uint32_t tar);

struct ScriptResult {
  Bytes response;
  std::vector<Bytes> proactive;  // What the script asks the card to have the terminal do.
};

/// The response has at most `room` bytes.
ScriptResult run_script(const RemoteCard& card, ByteView script, bool takes_expanded,
                        std::size_t room);

}  // namespace softcard::gsm::ota
