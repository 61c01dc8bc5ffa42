#pragma once

namespace softcard {

/// Tells the shim which folder stands in for the system's own.
inline constexpr const char* shim_folder_variable = "SOFTCARD_PCSCD_FOLDER";

/// Where socket activation expects the listening socket.
inline constexpr int activation_descriptor = 3;

}  // namespace softcard
