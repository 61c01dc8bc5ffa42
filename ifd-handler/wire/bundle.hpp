#pragma once

#include <string>

namespace softcard {

/// What install-reader.sh has written into the Info.plist of the handler's bundle on macOS. For a
/// USB device the system gives the handler no DEVICENAME, so the bundle has one.
struct Bundle {
  /// Whether Apple's reader process may use Unix sockets is not known, and it has no wait hook.
  std::string device_name = "tcp:24727:mode=poll";

  // The reader exists while this USB device is plugged in. Each id is like 0x1234, or empty.
  std::string vendor_id;
  std::string product_id;

  /// What the bundle does not say keeps its default, also if there is no bundle.
  static Bundle read(const std::string& folder);

  bool names_usb_device() const { return !vendor_id.empty(); }
};

}  // namespace softcard
