#pragma once

#include "card-core/en726/chv.hpp"
#include "profiles/euicc/host/package/element_list.hpp"

namespace softcard::euicc::package {

/// Writes the elements with a card's PINs and PUKs.
class CodeWriter {
 public:
  CodeWriter(const Memory& form, ElementList& elements) : form_(form), elements_(elements) {}

  /// These follow the MF.
  void add_global_codes();

  /// These follow the element that has made the directory.
  void add_local_pins(const Path& directory);

 private:
  using Pins = std::map<std::uint8_t, std::string>;  // Key references lead to the codes' names.

  Pins pins_in(const Path& directory) const;
  Pins number_puks();
  void add_puks();
  void add_pins(const Path& directory, const Pins& pins);

  const Memory& form_;
  ElementList& elements_;
  std::map<std::string, std::uint8_t> puk_references_;
  std::map<Pins, Path> defined_in_;
};

}  // namespace softcard::euicc::package
