// What `--json` prints. docs/commands.md lists the fields, and programs rely on them.
#pragma once

#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/slot_status.hpp"
#include "profiles/catalog/comparison.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard::json {

std::string template_list(const std::vector<Template>& templates);
std::string template_details(const Template& shown);
std::string card(const CardView& view);
std::string differences(const std::vector<Difference>& found);

/// One line.
std::string answer(const std::string& where, bool is_reset, ByteView answer,
                   const std::vector<std::string>& text);

std::string slots(const std::vector<SlotStatus>& slots);
std::string findings(const std::vector<Finding>& findings);

}  // namespace softcard::json
