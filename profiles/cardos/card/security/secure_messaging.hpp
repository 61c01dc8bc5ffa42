// Steps 3 and 6: the card's side of secure messaging.
#pragma once

#include "profiles/cardos/card/call.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"

namespace softcard::cardos {

/// Mode x4h. Leaves the plain data in the call, and counts a failure against the key.
Refusal open_with_system_key(Call& call, const std::string& key,
                             std::uint8_t steps = x4h::both_steps);

/// Runs a comparison under a system key's error counter (2.2.2.1).
Refusal attempt_system_key(const Call& call, const std::string& key,
                           const std::function<bool(ByteView)>& matches);

/// Mode xCh, around one command.
class Envelope {
 public:
  /// Checks the command against the call's SM definitions, and leaves its plain form in the call.
  /// The response's keys are checked here too, so that no command runs that cannot answer.
  Refusal open(Call& call);

  Bytes seal(const Call& call, Bytes response) const;

 private:
  Refusal settle_le(Command& command, const xch::Objects& objects) const;

  xch::Keys response_keys_;
};

/// The data of a command as these keys would reveal it, unchecked and without side effects.
std::optional<Bytes> peek(const Call& call, SmKeys keys);

}  // namespace softcard::cardos
