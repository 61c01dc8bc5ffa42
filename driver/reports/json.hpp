// What `--json` prints. docs/commands.md lists the fields, and programs rely on them.
#pragma once

#include "driver/script/parser.hpp"
#include "profiles/templates.hpp"

namespace softcard::json {

std::string template_list(const std::vector<Template>& templates);
std::string template_details(const Template& shown);
std::string card(const CardView& view);

/// One line.
std::string answer(const Step& step, ByteView answer);

}  // namespace softcard::json
