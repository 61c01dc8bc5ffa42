#pragma once

#include "driver/commands/station.hpp"
#include "driver/pcsc/slot_names.hpp"

namespace softcard {

/// Gives the command's wait status. Only where there is a pcscd.
int run_in_private_reader(const RunRequest& request);

/// Tells the command where its cards are. No other thread may be running yet.
void set_variables(Station& station, const std::string& control_socket,
                   const std::vector<unsigned>& slots, const SlotNames& names);

}  // namespace softcard
