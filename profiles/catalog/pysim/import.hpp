#pragma once

#include "card-core/text/line_reader.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::pysim {

struct Import {
  Memory memory;
  std::vector<std::string> notes;  // What the export lacks.
};

/// A SIM or a UICC with the files of a physical one. Throws Error.
Import import_card(LineReader& lines, const Settings& settings);

}  // namespace softcard::pysim
