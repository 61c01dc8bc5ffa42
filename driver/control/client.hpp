#pragma once

#include "card-core/memory.hpp"
#include "driver/control/protocol.hpp"
#include "driver/pcsc/slot_status.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard::control {

/// Asks only the slot's control socket. Gives an empty text if no process of this user listens
/// there, and nothing if one does and does not answer.
std::optional<std::string> process_in(const ReaderConfig& reader, unsigned slot);

SlotStatus status_of(const ReaderConfig& reader, unsigned slot);

/// Returns once clients see the slot empty, and the card's image is free. Throws Error.
void eject(const ReaderConfig& reader, unsigned slot);

/// Sends a request about the card in this slot. Throws Error.
Call call(const ReaderConfig& reader, unsigned slot, Json request);

/// Sends a request to the `run` that this process is in. Throws Error.
Call call_run(const Json& request);

/// Gives a copy of that card's memory. Throws Error.
Memory memory_in(const ReaderConfig& reader, unsigned slot);

}  // namespace softcard::control
