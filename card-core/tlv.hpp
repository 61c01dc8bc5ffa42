#pragma once

#include <optional>

#include "softcard/bytes.hpp"

namespace softcard {

/// A data object with a one-byte tag. It refers to the bytes that it was parsed from.
struct Tlv {
  std::uint8_t tag;
  ByteView value;
};

/// A run of data objects.
class TlvList {
 public:
  /// With BER lengths. Nothing unless the objects fill `bytes` exactly.
  static std::optional<TlvList> parse(ByteView bytes);

  /// The same for objects that may be followed by a filler of FF or 00.
  static std::optional<TlvList> parse_padded(ByteView bytes);

  /// The same with lengths of one plain byte, where 82 means 130.
  static std::optional<TlvList> parse_simple(ByteView bytes);

  /// The first object with this tag.
  std::optional<ByteView> find(std::uint8_t tag) const;

  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  std::size_t size() const { return items_.size(); }

 private:
  enum class Form { ber, padded, simple };

  static std::optional<TlvList> parse(ByteView bytes, Form form);

  std::vector<Tlv> items_;
};

/// The objects in a constructed one. None if it is missing or malformed.
inline TlvList objects_in(std::optional<ByteView> value) {
  return TlvList::parse(value.value_or(ByteView())).value_or(TlvList());
}

/// A length as DER codes it.
Bytes ber_length(std::size_t length);

/// One data object, with a BER length.
Bytes tlv(std::uint8_t tag, ByteView value);

/// With a length of one plain byte.
Bytes simple_tlv(std::uint8_t tag, ByteView value);

}  // namespace softcard
