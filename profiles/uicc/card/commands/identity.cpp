#include "card-core/crypto/primitives.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/suci.hpp"

namespace softcard::uicc {

// 11.1.23 and TS 31.102 7.5
Response get_identity(const Call& call) {
  enum : std::uint8_t { suci_context = 1, offload_context = 2, suci_tag = 0xA1 };
  enum : unsigned { identity_privacy = 124, concealed_by_card = 125, other_than_imsi = 130 };
  constexpr std::size_t fresh_key_size = 32;
  if (call.command.p1 != 0 || call.command.p2 == 0 || call.command.p2 > offload_context)
    return sw::wrong_p1_p2;
  const std::optional<Path>& application = call.application();
  if (!application || !application->contains(call.selection.directory) ||
      call.command.p2 != suci_context || has_service(call.memory, *application, other_than_imsi) ||
      !has_service(call.memory, *application, identity_privacy) ||
      !has_service(call.memory, *application, concealed_by_card))
    return sw::not_now;
  if (!call.fulfils(en726::level::chv1)) return sw::access_denied;
  const std::optional<Bytes> suci =
      make_suci(call.memory, *application, crypto::random_bytes(fresh_key_size));
  return suci ? exactly(call.command, tlv(suci_tag, *suci)) : sw::not_now;
}

}  // namespace softcard::uicc
