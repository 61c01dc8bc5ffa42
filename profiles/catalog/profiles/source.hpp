// A PROFILE on the command line: a UICC's template, description or image, or a profile package.
// Failures are thrown as Error.
#pragma once

#include "profiles/catalog/templates.hpp"
#include "profiles/euicc/card/protocol/metadata.hpp"

namespace softcard {

struct LoadedProfile {
  Memory content;
  euicc::Metadata metadata;
  Bytes package;  // This is empty unless the source is a package.
};

bool is_package_file(const std::string& path);

LoadedProfile load_profile(const std::string& source, const Warn& warn);

/// Makes the profile that a template or a description leads to, and gives it this name.
LoadedProfile build_profile(const Template& source, std::string_view name, const Warn& warn,
                            const Settings& settings = {});

}  // namespace softcard
