#include "profiles/telecom/host/picture.hpp"

#include "profiles/kit/picture_parts.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::uicc {

Picture draw(const CardView& view, const Memory& memory) {
  const AkaParameters usim = AkaParameters::of(memory, path::usim);
  const Bytes key = usim.can_authenticate ? usim.keys(memory).ki : Bytes();
  Picture picture = telecom::draw_subscription("USIM", view, memory, key);
  if (is_terminated_card(memory)) picture.stage = plain_stage::blocked_for_good;
  return picture;
}

}  // namespace softcard::uicc
