#pragma once

#include "driver/smdp/metadata_options.hpp"
#include "profiles/catalog/profiles/source.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard::smdp {

struct OfferedProfile {
  Bytes package;
  euicc::Metadata metadata;
};

/// Opens a PROFILE argument, and applies what the user has said about it. Without settings, a
/// package stays byte for byte as it is. Throws Error.
OfferedProfile chosen_profile(const std::string& source, const Settings& settings,
                              const MetadataOptions& options, const Warn& warn);

}  // namespace softcard::smdp
