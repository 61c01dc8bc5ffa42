#include "card-core/crypto/milenage.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

/// The exclusive or of all pieces of `size` bytes.
Bytes fold(ByteView bytes, std::size_t size) {
  Bytes folded(size);
  for (std::size_t i = 0; i < bytes.size(); ++i) folded[i % size] ^= bytes[i];
  return folded;
}

}  // namespace

Milenage::Milenage(ByteView k, ByteView opc, ByteView rand)
    : k_(to_bytes(k)), opc_(to_bytes(opc)), temp_(aes128(k, exclusive_or(rand, opc))) {}

Bytes Milenage::res() const {
  return to_bytes(ByteView(output(temp_, 0, 1)).last(8));
}

Bytes Milenage::ck() const {
  return output(temp_, 4, 2);
}

Bytes Milenage::ik() const {
  return output(temp_, 8, 4);
}

// TS 35.206 4.1: OUTn = E[rot(TEMP xor OPc, rn) xor cn] xor OPc
Bytes Milenage::output(ByteView input, std::size_t rotation_bytes, std::uint8_t constant) const {
  Bytes block = exclusive_or(input, opc_);
  std::rotate(block.begin(), block.begin() + static_cast<std::ptrdiff_t>(rotation_bytes),
              block.end());
  block.back() ^= constant;
  return exclusive_or(aes128(k_, block), opc_);
}

Bytes to_gsm_answer(ByteView res, ByteView ck, ByteView ik) {
  return join(fold(res, 4), fold(join(ck, ik), 8));
}

}  // namespace softcard::crypto
