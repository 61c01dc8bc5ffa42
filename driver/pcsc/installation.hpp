// Where the other parts of softcard, and pcscd, are on this machine.
#pragma once

#include <filesystem>
#include <string>

namespace softcard {

// Each of these three throws an Error that says what to install.
std::filesystem::path handler_library();
std::filesystem::path shim_library();
std::filesystem::path pcscd_program();

/// Puts the path of install-reader.sh in place of {script}.
std::string next_step(const char* step);

}  // namespace softcard
