// pcsc-lite's driver headers, which do not declare their own linkage. Apple ships none, so they
// serve there too.
#pragma once

#ifdef __APPLE__
#include <cstdint>
#define RESPONSECODE_DEFINED_IN_WINTYPES_H
using RESPONSECODE = std::int32_t;
#endif

#pragma GCC visibility push(default)
extern "C" {
#include <ifdhandler.h>
#include <reader.h>
}
#pragma GCC visibility pop

#ifdef __APPLE__
static_assert(sizeof(DWORD) == 4 && sizeof(LONG) == 4 && sizeof(SCARD_IO_HEADER) == 8);
#endif
