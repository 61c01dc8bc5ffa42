// The elements with PINs and PUKs.
#pragma once

#include "card-core/en726/chv.hpp"
#include "profiles/euicc/card/package/file_system.hpp"

namespace softcard::euicc::package {

/// Whether a package can have a code with this key reference.
bool is_pin_reference(unsigned reference);
bool is_puk_reference(unsigned reference);

/// Gives the name of a PUK that is neither PIN1's nor PIN2's.
std::string further_puk_name(std::uint8_t reference);

class Pins {
 public:
  void add_puks(const Fields& element);

  /// Local PINs belong to `directory`.
  void add_pins(const Fields& element, const Path& directory, const FileSystem& files);

  /// Stores them. The USIM's come under the names of the settings.
  void finish(Memory& memory) const;

 private:
  struct Pin {
    std::uint8_t reference = 0;
    Path home;
    std::set<Path> directories;  // These are its home, and those that share it.
    SecretCode code;
    std::optional<std::uint8_t> puk;
  };

  void add_pin(const Fields& fields, const Path& directory);
  void share(const Path& source, const Path& directory);
  const Pin* find(std::uint8_t reference, const Path& directory) const;
  const Pin* pin2() const;
  std::string puk_name(std::uint8_t reference) const;
  en726::ChvNames names_of(const Pin& pin) const;
  void store_codes(Memory& memory) const;

  std::map<std::uint8_t, SecretCode> puks_;
  std::vector<Pin> pins_;
};

}  // namespace softcard::euicc::package
