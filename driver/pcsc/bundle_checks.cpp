#include "driver/pcsc/bundle_checks.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>

#include "card-core/text/unicode.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/pcsc/reader_conf.hpp"
#include "driver/system/pcsc_service.hpp"
#include "driver/system/shell.hpp"
#include "ifd-handler/wire/bundle.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

std::string first_line_of(const ShellOutcome& outcome) {
  return printable(outcome.output.substr(0, outcome.output.find('\n')));
}

/// A bundle has its ids in hex, and ioreg prints them in decimal.
bool has_property(std::string_view entry, const char* name, const std::string& id) {
  const unsigned long number = std::strtoul(id.c_str(), nullptr, 16);
  return entry.find(fmt::format("\"{}\" = {}\n", name, number)) != std::string_view::npos;
}

}  // namespace

bool lists_device(std::string_view registry, const Bundle& bundle) {
  constexpr std::string_view start_of_entry = "+-o ";
  while (!registry.empty()) {
    const std::string_view entry = registry.substr(0, registry.find(start_of_entry, 1));
    if (has_property(entry, "idVendor", bundle.vendor_id) &&
        has_property(entry, "idProduct", bundle.product_id))
      return true;
    registry.remove_prefix(entry.size());
  }
  return false;
}

std::string check_bundle() {
  const std::string folder = platform::service.bundle;
  if (!std::filesystem::exists(folder + "/Contents/MacOS/ifd-softcard")) {
    throw Error(fmt::format("the handler's bundle {} is missing; {}", folder,
                            next_step("install it with `sudo {script}`")));
  }
  if (!Bundle::read(folder).names_usb_device() && !own_entry()) {
    throw Error(fmt::format("the bundle names no USB device, and {} does not name the bundle; {}",
                            platform::service.all_readers,
                            next_step("choose a device with `sudo {script}`")));
  }
  return fmt::format("{}, {}", folder, configured_reader().device_name());
}

std::string check_signature() {
  const std::string folder = platform::service.bundle;
  const ShellOutcome outcome = run_in_shell("codesign --verify " + folder);
  if (outcome.has_succeeded) return "valid";
  throw Error(fmt::format(
      "the bundle is badly signed, so macOS will not load it ({}); sign it again with `sudo "
      "codesign --force --sign - {}`",
      first_line_of(outcome), folder));
}

std::string check_usb_device() {
  const Bundle bundle = Bundle::read(platform::service.bundle);
  const std::string device = bundle.vendor_id + ' ' + bundle.product_id;
  const ShellOutcome registry = run_in_shell("ioreg -r -c IOUSBHostDevice -l -w 0");
  if (!registry.has_succeeded) return "not told; ioreg says: " + first_line_of(registry);
  if (lists_device(registry.output, bundle)) return device + " is plugged in";
  throw Error(
      fmt::format("the USB device {} is not plugged in, and the reader exists only while it is; {}",
                  device, next_step("plug it in, or choose another with `sudo {script}`")));
}

}  // namespace softcard
