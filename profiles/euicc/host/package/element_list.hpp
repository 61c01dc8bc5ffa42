#pragma once

#include "profiles/euicc/card/package/elements.hpp"

namespace softcard::euicc::package {

/// The elements after a package's header, which are numbered as they come.
class ElementList {
 public:
  enum class Support { mandated, optional };

  /// `fields` are those after the element's own header.
  void add(TlvTag tag, ByteView fields, Support support = Support::mandated);

  /// Adds a whole element of another package, under a new number.
  void add_again(ByteView element);

  const Bytes& bytes() const { return elements_.bytes(); }

 private:
  TlvBuilder elements_;
  std::size_t count_ = 0;
};

/// Adds an INTEGER, unless it has the default, which DER leaves out.
void add_integer(TlvBuilder& fields, const Field& field, std::size_t number,
                 std::optional<std::size_t> usual = std::nullopt);

}  // namespace softcard::euicc::package
