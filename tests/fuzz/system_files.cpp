// What the system gives: a bundle's Info.plist, ioreg's list of devices, and pcscd's own file.
#include "driver/pcsc/bundle_checks.hpp"
#include "driver/pcsc/private/program_file.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {

void system_files(ByteView input) {
  static const test::TempFolder bundle;
  const std::filesystem::path file = bundle / "Contents/Info.plist";
  std::filesystem::create_directories(file.parent_path());
  test::write_file(file, to_text(input));
  lists_device(to_text(input), Bundle::read(bundle.path()));
#ifndef __APPLE__
  const ProgramFile program(file);
  program.knows_option("--disable-polkit");
  program.takes_the_shims_usb();
#endif
}

}  // namespace softcard::fuzz
