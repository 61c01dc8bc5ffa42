// The names of the services in a SIM's service table.
#pragma once

#include "profiles/gsm/card/service_table.hpp"

namespace softcard::gsm {

/// By its name or its number. Throws UsageError.
unsigned parse_service(std::string_view text);

/// A short name for each service, from number 1 on. A reserved number has its digits.
const std::vector<std::string_view>& service_names();

}  // namespace softcard::gsm
