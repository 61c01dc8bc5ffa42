// The three forms of a trace. docs/tracing.md is the reference.
#pragma once

#include "driver/instruments/trace/exchange.hpp"

namespace softcard::trace {

std::string time_of_day(const Exchange& exchange);

std::string text_line(const Exchange& exchange);
std::string json_line(const Exchange& exchange);

/// Each command is a GSMTAP packet. Nothing else has a form there.
std::string pcap_header();
std::string pcap_record(const Exchange& exchange);

}  // namespace softcard::trace
