// The show as the view for presenting draws it.
#pragma once

#include "driver/reports/json_value.hpp"
#include "driver/web/show.hpp"

namespace softcard::web {

/// Gives the little that every tab polls for. Its `version` changes with what `stage_json` gives.
Json show_json(const Show& show);

Json stage_json(const Show& show, Secrets secrets);

/// Tells what the last paragraph that was done has changed. Gives null before the first.
Json outcome_json(const ScriptState& script, Secrets secrets);

}  // namespace softcard::web
