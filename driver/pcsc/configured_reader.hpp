// Which reader this process puts cards into, and whether it may.
#pragma once

#include "ifd-handler/wire/reader_config.hpp"

namespace softcard {

/// Names the reader that `insert` uses, in the form of a DEVICENAME.
inline constexpr const char* reader_variable = "SOFTCARD_READER";

/// Names the control socket of the `run` that this process is in.
inline constexpr const char* control_variable = "SOFTCARD_CONTROL";

bool reader_is_overridden();

/// Gives the reader that the environment names, else the one in the service's configuration or in
/// the handler's bundle, else the default.
ReaderConfig configured_reader();

/// Gives false if `configured_reader()` gives only what a reader would be by default.
bool reader_is_installed();

// Both checks throw an Error that says what to do.
void check_slot_number(const ReaderConfig& reader, unsigned slot);
void check_may_insert(const ReaderConfig& reader);

/// A card in a modem needs a slot, but no reader. Where none is set up, this makes a folder of the
/// user's own, which configured_reader() then gives.
void provide_slots_without_reader();

/// Removes that folder if it is empty.
void remove_slots_without_reader();

}  // namespace softcard
