#pragma once

#include "driver/commands/rack_server.hpp"
#include "driver/pcsc/slot_names.hpp"

namespace softcard {

/// Chooses the reader, and gives the command's wait status.
int run_where_asked(const RunRequest& request);

/// Gives the command's wait status. It exists only on systems that have a pcscd.
int run_in_private_reader(const RunRequest& request);

/// Tells the command where its cards are. No other thread may be at work yet.
void set_variables(RackServer& server, const std::string& control_socket,
                   const std::vector<unsigned>& slots, const SlotNames& names);

/// Gives the command the activation codes for `--offer`. No other thread may be at work yet, and it
/// starts none.
void prepare_offers(Rack& rack, const OfferRequest& request);

}  // namespace softcard
