#pragma once

#include "softcard/bytes.hpp"

namespace softcard::crypto {

/// The functions of 3GPP TS 35.206 for one challenge.
class Milenage {
 public:
  Milenage(ByteView k, ByteView opc, ByteView rand);

  Bytes res() const;
  Bytes ck() const;
  Bytes ik() const;

 private:
  Bytes output(ByteView input, std::size_t rotation_bytes, std::uint8_t constant) const;

  Bytes k_;
  Bytes opc_;
  Bytes temp_;
};

/// SRES and Kc from the 3G values: the conversions c2 and c3 of TS 33.102 6.8.1.2.
Bytes to_gsm_answer(ByteView res, ByteView ck, ByteView ik);

}  // namespace softcard::crypto
