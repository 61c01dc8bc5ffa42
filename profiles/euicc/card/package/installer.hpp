// Makes a UICC of a package's elements, one after the other.
#pragma once

#include "profiles/euicc/card/package/authentication.hpp"
#include "profiles/euicc/card/package/pins.hpp"
#include "profiles/euicc/card/package/remote_management.hpp"

namespace softcard::euicc::package {

/// It refers to the package's bytes until it has finished. Failures are thrown as Failure.
class Installer {
 public:
  explicit Installer(ByteView header);
  Installer(const Installer&) = delete;

  void install(const Tlv& whole, const Fields& fields, bool is_mandated);
  Memory finish();

 private:
  void install_files(const Tlv& whole, const Fields& fields, bool is_mandated);
  void install_non_standard(const Tlv& whole, const Fields& fields, bool is_mandated);
  void keep(uicc::KeptElement element);
  void keep(const Tlv& whole, std::string summary, const Path& application = {});
  void give_chip_values();

  Fields header_;
  Memory memory_;
  FileSystem files_{memory_};
  Path pin_context_;
  Pins pins_;
  Authentication authentication_;
  RemoteManagement remote_management_;
  std::vector<uicc::KeptElement> kept_;
  std::optional<ByteView> difference_;
};

}  // namespace softcard::euicc::package
