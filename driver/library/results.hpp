// These make the library's results from the replies of the control socket.
#pragma once

#include "driver/reports/json_value.hpp"
#include "softcard/results.hpp"

namespace softcard {

CardState card_state_from(const Json& card);
CardState::File file_from(const Json& file);
TraceEntry trace_entry_from(const Json& exchange);
TerminalResponse terminal_response_from(const Json& response);
SentMessage sent_message_from(const Json& message);
OfferEvent offer_event_from(const Json& event);
CardDifference difference_from(const Json& difference);

}  // namespace softcard
