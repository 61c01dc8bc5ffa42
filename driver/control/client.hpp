#pragma once

#include "driver/pcsc/slot_status.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard::control {

SlotStatus status_of(const ReaderConfig& reader, unsigned slot);

/// Returns once the slot and the card's image are free. Throws Error.
void eject(const ReaderConfig& reader, unsigned slot);

}  // namespace softcard::control
