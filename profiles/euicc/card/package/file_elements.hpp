// The elements that make files.
#pragma once

#include "profiles/euicc/card/package/file_system.hpp"

namespace softcard::euicc::package {

// Both give the directory that the PINs which follow belong to, if the element has one.
std::optional<Path> install_template(FileSystem& files, const FileTemplate& source,
                                     unsigned version, const Fields& element);
std::optional<Path> install_file_management(FileSystem& files, const Memory& memory,
                                            const Fields& element);

}  // namespace softcard::euicc::package
