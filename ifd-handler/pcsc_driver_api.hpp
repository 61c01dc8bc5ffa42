// The interface between a PC/SC service and a reader's driver.
#pragma once

#pragma GCC visibility push(default)
extern "C" {
#ifdef __APPLE__
#include "ifd-handler/pcsc_driver_api_macos.hpp"
#else
// These do not declare their own linkage.
#include <ifdhandler.h>
#include <reader.h>
#endif
}
#pragma GCC visibility pop
