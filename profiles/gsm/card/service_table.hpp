// The SIM service table (GSM 11.11 10.2.7). Services count from 1.
#pragma once

#include "softcard/bytes.hpp"

namespace softcard::gsm {

enum class ServiceState { absent, inactive, active };

ServiceState service_state(ByteView table, unsigned number);

/// Makes the table longer if need be.
void set_service(Bytes& table, unsigned number, ServiceState state);

}  // namespace softcard::gsm
