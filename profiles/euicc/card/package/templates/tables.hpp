#pragma once

#include "profiles/euicc/card/package/templates/file_template.hpp"

namespace softcard::euicc::package {

std::vector<FileTemplate> platform_templates();
std::vector<FileTemplate> usim_templates();
std::vector<FileTemplate> usim_directories_templates();
std::vector<FileTemplate> isim_templates();
std::vector<FileTemplate> csim_templates();

}  // namespace softcard::euicc::package
