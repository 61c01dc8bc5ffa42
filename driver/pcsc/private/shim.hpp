#pragma once

namespace softcard {

/// Tells the shim which folder stands in for the system's own.
inline constexpr const char* shim_folder_variable = "SOFTCARD_PCSCD_FOLDER";

}  // namespace softcard
