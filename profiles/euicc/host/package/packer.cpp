#include "profiles/euicc/host/package/packer.hpp"

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/euicc/card/package/difference.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "softcard/error.hpp"

namespace softcard::euicc::package {

Bytes pack(const Memory& uicc, const Warn& /*warn*/) {
  if (uicc.text(value_name::family) != "uicc")
    throw Error("a " + uicc.text(value_name::made_from) +
                " card cannot be a profile; only a UICC can, such as usim");
  Bytes iccid = padded(uicc.file(telecom::path::iccid).content, 10, 0xFF);
  for (std::uint8_t& pair : iccid) pair = nibbles(low_nibble(pair), high_nibble(pair));
  TlvBuilder header;
  header.add_number(0x80, 2).add_number(0x81, 3).add(0x82, uicc.value(value_name::made_from));
  header.add(0x83, iccid).add(0xA5, {}).add(0xA6, {});
  TlvBuilder own;
  own.add(0xA0, tlv(0x81, Bytes{1})).add(0x81, difference_issuer());
  own.add(0x82, encode_difference(Memory(), uicc));
  return join(header.wrapped_in(0xA0), own.wrapped_in(0xA9), from_hex("AA07A0058000810102"));
}

}  // namespace softcard::euicc::package
