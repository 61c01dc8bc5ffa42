// The SIM service table (GSM 11.11 10.2.7). Services count from 1.
#pragma once

#include "softcard/bytes.hpp"

namespace softcard::gsm {

enum class ServiceState { absent, inactive, active };

ServiceState service_state(ByteView table, unsigned number);

/// Makes the table longer if need be.
void set_service(Bytes& table, unsigned number, ServiceState state);

/// By its name or its number. Throws UsageError.
unsigned parse_service(std::string_view text);

/// A short name for each service, from number 1 on. A reserved number has its digits.
const std::vector<std::string_view>& service_names();

}  // namespace softcard::gsm
