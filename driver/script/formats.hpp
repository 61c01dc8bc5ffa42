// The text formats of other programs, whose lines make sense only in a file of their kind.
#pragma once

#include <memory>

#include "driver/script/line_format.hpp"

namespace softcard {

// Each gives nothing unless this line shows that the file is in its format.

/// The Java Card kit's apdutool.
std::unique_ptr<LineFormat> apdutool_script(std::string_view line);

/// What `pcscd --apdu`, OpenSC and scriptor print.
std::unique_ptr<LineFormat> pcscd_log(std::string_view line);
std::unique_ptr<LineFormat> opensc_log(std::string_view line);
std::unique_ptr<LineFormat> scriptor_log(std::string_view line);

}  // namespace softcard
