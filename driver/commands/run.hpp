// The two ways of `softcard run`.
#pragma once

#include "driver/commands/station.hpp"
#include "driver/pcsc/slot_names.hpp"

namespace softcard {

/// Each gives the command's wait status.
int run_in_system_reader(const RunRequest& request);
int run_in_private_reader(const RunRequest& request);  // Only where there is a pcscd.

/// Tells the command where its cards are. No other thread may be running yet.
void set_variables(Station& station, const std::string& control_socket,
                   const std::vector<unsigned>& slots, const SlotNames& names);

}  // namespace softcard
