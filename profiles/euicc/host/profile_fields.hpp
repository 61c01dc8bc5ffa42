// What a user can say about a profile, beside its files and keys. A description's `profiles` and
// `set --profile` have the same words for it.
#pragma once

#include "profiles/euicc/card/profiles.hpp"

namespace softcard::euicc {

struct ProfileField {
  std::string_view name;

  /// `content` is the profile's memory. Throws UsageError.
  void (*write)(Profile& profile, const Memory& content, std::string_view text);

  /// Gives text that `write` takes.
  std::string (*read)(const Profile& profile);
};

const std::vector<ProfileField>& profile_fields();

/// Gives null if there is none.
const ProfileField* find_profile_field(std::string_view name);

/// Gives the metadata of a profile about which nobody has said more than this name. Throws Error
/// for one that has no ICCID.
Metadata usual_metadata(const Memory& content, std::string_view name);

/// Takes HOST or HOST:PORT. Throws UsageError.
std::string parse_address(std::string_view text);

/// Gives words such as "install" and "delete".
std::string event_names(der::Bits events);

}  // namespace softcard::euicc
