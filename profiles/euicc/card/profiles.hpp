// The profiles that are installed on a card. `chip` is always the eUICC's whole memory.
#pragma once

#include "card-core/memory.hpp"
#include "profiles/euicc/card/protocol/metadata.hpp"

namespace softcard::euicc {

/// What the ISD-R knows about a profile. Its files, codes and keys are a part of the memory.
struct Profile {
  std::string part;  // This is the byte that tells its ISD-P's AID from the others, in hex.
  Metadata metadata;
  std::string nickname;
  Bytes dp_proprietary_data;  // This is the whole data object, if there is one.

  /// These take and give the record as the card stores it. Throws UsageError.
  static Profile decode(const std::string& part, ByteView bytes);
  Bytes encode() const;

  Bytes aid() const;
  bool has_rule(der::Bits rule) const { return (metadata.policy_rules & rule) != 0; }
  bool is_test() const { return metadata.profile_class == ProfileClass::test; }
};

/// These throw UsageError for a record that is malformed.
std::vector<Profile> profiles_in(const Memory& chip);
std::optional<Profile> profile_in_part(const Memory& chip, const std::string& part);
std::optional<Profile> profile_with_iccid(const Memory& chip, ByteView iccid);

/// Gives the name of the part that this value names, or nothing.
std::string part_named_by(const Memory& chip, const char* value);

std::optional<Profile> enabled_profile(const Memory& chip);
bool is_enabled(const Memory& chip, const Profile& profile);

/// Gives the enabled profile's memory. While there is none, a terminal sees the chip's own MF.
const Memory& active_memory_of(const Memory& chip);
Memory& active_memory_of(Memory& chip);

/// Gives nothing once every ISD-P's AID is taken.
std::optional<std::string> free_part(const Memory& chip);

std::size_t free_memory(const Memory& chip);
bool has_room_for(const Memory& chip, const Memory& content);

void put_record(Memory& chip, const Profile& profile);
void install(Memory& chip, const Profile& profile, const Memory& content);

/// Takes the profile off the card in any state, and tells nobody.
void erase(Memory& chip, const Profile& profile);

}  // namespace softcard::euicc
