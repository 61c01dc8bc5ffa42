// The few types of ASN.1 that SGP.22's messages are made of.
#pragma once

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "softcard/error.hpp"

namespace softcard::euicc::der {

enum : TlvTag {
  boolean = 0x01,
  integer = 0x02,
  bit_string = 0x03,
  octet_string = 0x04,
  oid = 0x06,
  utf8_string = 0x0C,
  sequence = 0x30,
};

/// Gives the tag of the field [number], for a simple value and for one with fields of its own.
constexpr TlvTag field(unsigned number) {
  return 0x80 | number;
}
constexpr TlvTag group(unsigned number) {
  return 0xA0 | number;
}

/// A message is not as its type says. Every reader here throws this.
class Malformed : public Error {
 public:
  using Error::Error;
};

/// The flags of a BIT STRING. The lowest one is the type's bit 0.
using Bits = std::uint32_t;

/// A data object. It refers to the bytes that it was read from.
struct Element {
  TlvTag tag = 0;
  ByteView value;
  ByteView coded;  // This has the tag and the length too, as they came. Signatures are over this.

  /// Reads the one object that fills these bytes, which must have this tag if one is given.
  static Element parse(ByteView bytes, std::optional<TlvTag> tag = std::nullopt);

  ByteView tag_and_length() const { return coded.first(coded.size() - value.size()); }

  std::vector<Element> children() const;

  /// These give the first child with this tag, after `skipped` others with it. Children of unknown
  /// tags do no harm, since the types are extensible.
  std::optional<Element> find(TlvTag wanted, std::size_t skipped = 0) const;
  Element at(TlvTag wanted, std::size_t skipped = 0) const;

  /// Gives the only child, which is how a CHOICE comes.
  Element choice() const { return parse(value); }

  Bytes bytes(std::size_t least, std::size_t most) const;
  Bytes bytes(std::size_t size) const { return bytes(size, size); }

  /// The limit counts characters.
  std::string text(std::size_t most) const;

  /// It must not be negative.
  std::uint32_t number() const;
  bool flag() const;
  Bits bits() const;
};

/// Gives the objects that fill these bytes.
std::vector<Element> elements_in(ByteView bytes);

/// These code one data object.
Bytes number(TlvTag tag, std::uint64_t value);
Bytes flag(TlvTag tag, bool value);
Bytes bits(TlvTag tag, Bits value);
Bytes text(TlvTag tag, std::string_view value);

/// Codes an object that has these coded objects inside.
template <class... Parts>
Bytes wrap(TlvTag tag, const Parts&... parts) {
  return tlv(tag, join(parts...));
}

/// Gives how many characters UTF-8 text has.
std::size_t character_count(std::string_view utf8);

}  // namespace softcard::euicc::der
