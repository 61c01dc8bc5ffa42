#include "card-core/crypto/aka.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/aes.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

/// The exclusive or of all pieces of `size` bytes.
Bytes fold(ByteView bytes, std::size_t size) {
  Bytes folded(size);
  for (std::size_t i = 0; i < bytes.size(); ++i) folded[i % size] ^= bytes[i];
  return folded;
}

Bytes rotated(ByteView bytes, std::size_t count) {
  return join(bytes.subspan(count), bytes.first(count));
}

Bytes part(ByteView bytes, std::size_t offset, std::size_t size) {
  return to_bytes(bytes.subspan(offset, size));
}

}  // namespace

Bytes AkaFunctions::gsm_answer() const {
  return join(fold(res(), 4), fold(join(ck(), ik()), 8));
}

Bytes derive_opc(ByteView k, ByteView op) {
  return exclusive_or(aes128(k, op), op);
}

Milenage::Milenage(ByteView k, ByteView opc, ByteView rand)
    : k_(to_bytes(k)), opc_(to_bytes(opc)), temp_(aes128(k, exclusive_or(rand, opc))) {}

Bytes Milenage::mac(ByteView sqn, ByteView amf) const {
  return part(first_output(sqn, amf), 0, 8);
}

Bytes Milenage::resync_mac(ByteView sqn, ByteView amf) const {
  return part(first_output(sqn, amf), 8, 8);
}

Bytes Milenage::res() const {
  return part(output(0, 1), 8, 8);
}

Bytes Milenage::ck() const {
  return output(4, 2);
}

Bytes Milenage::ik() const {
  return output(8, 4);
}

Bytes Milenage::ak() const {
  return part(output(0, 1), 0, 6);
}

Bytes Milenage::resync_ak() const {
  return part(output(12, 8), 0, 6);
}

// 4.1: OUT1 = E[TEMP xor rot(IN1 xor OPc, r1)] xor OPc
Bytes Milenage::first_output(ByteView sqn, ByteView amf) const {
  const Bytes input = rotated(exclusive_or(join(sqn, amf, sqn, amf), opc_), 8);
  return exclusive_or(aes128(k_, exclusive_or(temp_, input)), opc_);
}

// 4.1: OUTn = E[rot(TEMP xor OPc, rn) xor cn] xor OPc
Bytes Milenage::output(std::size_t rotation_bytes, std::uint8_t constant) const {
  Bytes block = rotated(exclusive_or(temp_, opc_), rotation_bytes);
  block.back() ^= constant;
  return exclusive_or(aes128(k_, block), opc_);
}

TestAlgorithm::TestAlgorithm(ByteView k, ByteView rand) : mixed_(exclusive_or(k, rand)) {}

Bytes TestAlgorithm::mac(ByteView sqn, ByteView amf) const {
  return exclusive_or(part(mixed_, 0, 8), join(sqn, amf));
}

Bytes TestAlgorithm::ck() const {
  return rotated(mixed_, 1);
}

Bytes TestAlgorithm::ik() const {
  return rotated(mixed_, 2);
}

Bytes TestAlgorithm::ak() const {
  return part(mixed_, 3, 6);
}

}  // namespace softcard::crypto
