// These make the library's requests, and take them to the control socket.
#pragma once

#include "driver/reports/json_value.hpp"
#include "ifd-handler/wire/descriptor.hpp"
#include "softcard/reader.hpp"

namespace softcard {

Descriptor connect_to_run(const std::string& control_socket);

/// Gives the reply, and prints its notes.
Json call_run(const std::string& control_socket, const Json& request);

/// A file wins over a template of the same name, as on the command line.
std::string card_argument(const std::string& card);

/// Gives nothing for a folder that is gone, or whose name a request cannot carry.
std::optional<std::string> working_folder();

/// The run has its own working folder, so it is told ours for any setting that names a file.
Json settings_fields(const Settings& settings);

Json profile_fields(const std::string& source, const ProfileOptions& options);

}  // namespace softcard
