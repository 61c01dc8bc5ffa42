// The three forms of a trace. docs/reference/tracing.md is the reference.
#pragma once

#include "driver/instruments/trace/exchange.hpp"
#include "driver/reports/json_value.hpp"

namespace softcard::trace {

std::string time_of_day(const Exchange& exchange);

std::string text_line(const Exchange& exchange);

/// Gives the fields that a JSON trace and the page have in common. They write the time differently.
Json json_fields(const Exchange& exchange, const std::string& time);

/// Gives the object that a JSON trace has on each line.
Json json_record(const Exchange& exchange);
std::string json_line(const Exchange& exchange);

// In a capture, each command is a GSMTAP packet. A reset and a power-off leave no record.
std::string pcap_header();
std::string pcap_record(const Exchange& exchange);

/// Gives the record that the page draws.
Json json_for_page(const Exchange& exchange);

}  // namespace softcard::trace
