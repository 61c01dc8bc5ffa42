#pragma once

#include "profiles/catalog/pysim/export_file.hpp"

namespace softcard::pysim {

/// Until February 2022 an export had no headers. This makes them from the files' structure and
/// content, and gives the names of the files that have neither, which it removes.
std::vector<std::string> make_up_headers(std::vector<ExportedFile>& files);

}  // namespace softcard::pysim
