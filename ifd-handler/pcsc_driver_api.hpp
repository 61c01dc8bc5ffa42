// pcsc-lite's driver headers, which do not declare their own linkage.
#pragma once

extern "C" {
#include <ifdhandler.h>
#include <reader.h>
}
