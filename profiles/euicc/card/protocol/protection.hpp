// How a bound profile package is protected: BSP, which was once called SCP03t (2.6.4, annex G).
#pragma once

#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc {

/// These say in a control reference template that the keys are for AES with 16 bytes.
inline constexpr std::uint8_t aes_key_type = 0x88;
inline constexpr std::uint8_t session_key_size = 16;

/// A segment of 1020 bytes carries this much.
inline constexpr std::size_t most_in_segment = 1007;

struct SessionKeys {
  Bytes chaining_value;
  Bytes cipher_key;
  Bytes mac_key;

  /// `secret` comes of the two one-time keys. The EID has 16 bytes.
  static SessionKeys derive(ByteView secret, ByteView host_id, ByteView eid);

  /// These take and give a ReplaceSessionKeysRequest, BF26. Throws der::Malformed.
  static SessionKeys decode(const der::Element& request);
  Bytes encode() const;
};

/// One end of the channel. Each segment moves it on, so they must come in their order.
class Protection {
 public:
  explicit Protection(SessionKeys keys) : keys_(std::move(keys)) {}

  /// Gives the whole segment with the tag 86, 87 or 88. Only 88 is not ciphered.
  Bytes seal(TlvTag tag, ByteView plain);

  /// Gives nothing for a wrong MAC or padding.
  std::optional<Bytes> open(const der::Element& segment);

 private:
  Bytes next_mac(ByteView header, ByteView data);
  Bytes next_iv();

  SessionKeys keys_;
  std::uint64_t counter_ = 0;
};

}  // namespace softcard::euicc
