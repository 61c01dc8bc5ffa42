// Reports for programs. docs/reference/commands.md lists the fields, and programs rely on them.
#pragma once

#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/slot_status.hpp"
#include "driver/reports/difference_words.hpp"
#include "driver/reports/json_value.hpp"
#include "profiles/catalog/file_view.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard::json {

Json template_list(const std::vector<Template>& templates);
Json template_details(const Template& shown);
Json card(const CardView& view);
Json file(const OneFileView& view);

Json difference(const DifferenceWords& words);
Json differences(const std::vector<Difference>& found);

/// Gives a card's answer to one step of a script. `text` is what a word such as `read` has said.
Json answer(const std::string& where, bool is_reset, ByteView answer,
            const std::vector<std::string>& text);

Json slots(const std::vector<SlotStatus>& slots);
Json findings(const std::vector<Finding>& findings);

}  // namespace softcard::json
