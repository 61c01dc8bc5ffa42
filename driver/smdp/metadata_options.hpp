// What a user may say about a profile's metadata. `offer`, `download` and their verbs share it.
#pragma once

#include <array>
#include <optional>
#include <string>

namespace softcard::smdp {

inline constexpr const char* source_help =
    "A UICC's template, description or image, or a profile package";
inline constexpr const char* profile_settings_help =
    "Change a setting of the profile, such as its iccid; its file stays as it is";

/// Each is as it was typed.
struct MetadataOptions {
  std::optional<std::string> name;
  std::optional<std::string> provider;
  std::optional<std::string> profile_class;
  std::optional<std::string> rules;
};

struct MetadataOption {
  const char* name;
  const char* field;  // This is its name in a request, and among euicc::profile_fields().
  std::optional<std::string> MetadataOptions::*value;
  const char* value_name;
  const char* help;
};

inline constexpr std::array<MetadataOption, 4> metadata_options{{
    {"--name", "name", &MetadataOptions::name, "TEXT", "The profile's name, as an LPA lists it"},
    {"--provider", "provider", &MetadataOptions::provider, "TEXT", "The provider's name"},
    {"--class", "class", &MetadataOptions::profile_class, "CLASS",
     "operational, test or provisioning"},
    {"--rules", "rules", &MetadataOptions::rules, "RULES",
     "Policy rules: no_disabling, no_deleting, or both with a comma"},
}};

}  // namespace softcard::smdp
