// The checks of `doctor` that only macOS has. Each gives what it has found, or throws an Error that
// says what to do next.
#pragma once

#include <string>
#include <string_view>

#include "ifd-handler/wire/bundle.hpp"

namespace softcard {

std::string check_bundle();
std::string check_signature();

/// This is for a bundle that names a USB device.
std::string check_usb_device();

/// `registry` is what ioreg has printed.
bool lists_device(std::string_view registry, const Bundle& bundle);

}  // namespace softcard
