#include "card-core/crypto/primitives.hpp"
#include "card-core/tlv.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/suci.hpp"

namespace softcard::uicc {
namespace {

bool conceals_imsi(const Memory& memory, const Path& application) {
  enum : unsigned { identity_privacy = 124, concealed_by_card = 125, other_than_imsi = 130 };
  return has_service(memory, application, identity_privacy) &&
         has_service(memory, application, concealed_by_card) &&
         !has_service(memory, application, other_than_imsi);
}

}  // namespace

// 11.1.23 and TS 31.102 7.5
Response get_identity(const Call& call, const Context& context) {
  enum : std::uint8_t { suci_context = 1, offload_context = 2, suci_tag = 0xA1 };
  constexpr std::size_t fresh_key_size = 32;
  const Command& command = call.command;
  if (command.p1 != 0 || command.p2 == 0 || command.p2 > offload_context)
    return sw::incorrect_p1_p2;
  const std::optional<Path> application = current_application(call, context);
  if (!application || command.p2 != suci_context || !conceals_imsi(call.memory, *application))
    return sw::conditions_of_use_not_satisfied;
  if (!has_application_pin(call, *application)) return sw::security_status_not_satisfied;
  const Bytes fresh_key = crypto::random_bytes(fresh_key_size);
  const std::optional<Bytes> suci = make_suci(call.memory, *application, fresh_key);
  if (!suci) return sw::conditions_of_use_not_satisfied;
  return exactly(command, tlv(suci_tag, *suci));
}

}  // namespace softcard::uicc
