#pragma once

#include "ifd-handler/wire/reader_config.hpp"

namespace softcard::ifd {

/// Gives the configuration for the device name that the host has passed, which may be null. In a
/// bundle, a name that is no address stands for the bundle's own. Throws std::invalid_argument.
ReaderConfig config_for(const char* device_name);

}  // namespace softcard::ifd
