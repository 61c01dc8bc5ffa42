// From the fields of the control protocol.
#pragma once

#include "driver/control/protocol.hpp"
#include "softcard/results.hpp"

namespace softcard {

CardState card_state_from(const control::Json& card);
TraceEntry trace_entry_from(const control::Json& exchange);
CardDifference difference_from(const control::Json& difference);

}  // namespace softcard
