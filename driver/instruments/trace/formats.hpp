// The three forms of a trace. docs/tracing.md is the reference.
#pragma once

#include <optional>

#include "driver/instruments/trace/exchange.hpp"

namespace softcard::trace {

std::string time_of_day(const Exchange& exchange);

std::string text_line(const Exchange& exchange);
std::string json_line(const Exchange& exchange);

/// Each command is a GSMTAP packet. Nothing else has a form there.
std::string pcap_header();
std::string pcap_record(const Exchange& exchange);

struct Replay {
  unsigned slot = 0;
  std::string script_line;
};

/// For a line of a text or JSON trace, what repeats it. Throws UsageError if it is masked.
std::optional<Replay> replay_of(std::string_view line);

}  // namespace softcard::trace
