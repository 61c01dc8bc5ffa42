#pragma once

#include <vector>

#include "driver/instruments/trace/exchange.hpp"
#include "driver/reports/json_value.hpp"

namespace softcard::web {

/// Tells exchanges as questions and answers in words. A command and the fetching of its answer are
/// one. Without `tells_all`, it keeps only those with an application.
Json dialogue_json(const std::vector<Exchange>& exchanges, bool tells_all);

}  // namespace softcard::web
