// The functions behind 3G authentication (TS 33.102 6.3), each for one challenge.
#pragma once

#include "softcard/bytes.hpp"

namespace softcard::crypto {

class AkaFunctions {
 public:
  virtual ~AkaFunctions() = default;

  virtual Bytes mac(ByteView sqn, ByteView amf) const = 0;         // f1
  virtual Bytes resync_mac(ByteView sqn, ByteView amf) const = 0;  // f1*
  virtual Bytes res() const = 0;                                   // f2
  virtual Bytes ck() const = 0;                                    // f3
  virtual Bytes ik() const = 0;                                    // f4
  virtual Bytes ak() const = 0;                                    // f5
  virtual Bytes resync_ak() const = 0;                             // f5*

  /// SRES and then Kc: the conversions c2 and c3 of 6.8.1.2.
  Bytes gsm_answer() const;
};

/// OPc, from the operator's OP (TS 35.206 4.1).
Bytes derive_opc(ByteView k, ByteView op);

/// TS 35.206
class Milenage final : public AkaFunctions {
 public:
  Milenage(ByteView k, ByteView opc, ByteView rand);

  Bytes mac(ByteView sqn, ByteView amf) const override;
  Bytes resync_mac(ByteView sqn, ByteView amf) const override;
  Bytes res() const override;
  Bytes ck() const override;
  Bytes ik() const override;
  Bytes ak() const override;
  Bytes resync_ak() const override;

 private:
  Bytes first_output(ByteView sqn, ByteView amf) const;
  Bytes output(std::size_t rotation_bytes, std::uint8_t constant) const;

  Bytes k_;
  Bytes opc_;
  Bytes temp_;
};

/// TS 34.108 8.1.2
class TestAlgorithm final : public AkaFunctions {
 public:
  TestAlgorithm(ByteView k, ByteView rand);

  Bytes mac(ByteView sqn, ByteView amf) const override;
  Bytes resync_mac(ByteView sqn, ByteView amf) const override { return mac(sqn, amf); }
  Bytes res() const override { return mixed_; }
  Bytes ck() const override;
  Bytes ik() const override;
  Bytes ak() const override;
  Bytes resync_ak() const override { return ak(); }

 private:
  Bytes mixed_;
};

}  // namespace softcard::crypto
