#include "profiles/euicc/card/profiles.hpp"

#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/telecom/card/layout.hpp"

namespace softcard::euicc {
namespace {

/// The values count too, since what a package brings and the card cannot run is among them.
std::size_t size_of_profile(const Memory& content) {
  std::size_t size = telecom::used_memory(content);
  for (const auto& [name, value] : content.values) size += value.size();
  return size;
}

}  // namespace

Profile Profile::decode(const std::string& part, ByteView bytes) try {
  if (part.size() != 2 || to_hex(from_hex(part)) != part)
    throw der::Malformed("its name does not end in two hex digits");
  const der::Element record{.value = bytes};
  Profile profile{.part = part, .metadata = Metadata::decode(record.at(tag::store_metadata))};
  if (const auto field = record.find(tag::nickname))
    profile.nickname = field->text(longest_nickname);
  if (const auto field = record.find(tag::dp_proprietary_data))
    profile.dp_proprietary_data = to_bytes(field->coded);
  return profile;
} catch (const Error& failure) {
  throw UsageError("the record of the profile " + part + " is malformed: " + failure.what());
}

Bytes Profile::encode() const {
  TlvBuilder record;
  record.add_coded(metadata.encode());
  record.add_unless_empty(tag::nickname, to_bytes(nickname));
  record.add_coded(dp_proprietary_data);
  return record.bytes();
}

Bytes Profile::aid() const {
  constexpr std::size_t isdp_number_offset = 14;
  Bytes aid = isdr_aid;
  aid[isdp_number_offset] = from_hex(part).at(0);
  return aid;
}

std::vector<Profile> profiles_in(const Memory& chip) {
  std::vector<Profile> profiles;
  for (const auto& [name, content] : chip.parts) {
    if (std::optional<Profile> profile = profile_in_part(chip, name))
      profiles.push_back(std::move(*profile));
  }
  return profiles;
}

std::optional<Profile> profile_in_part(const Memory& chip, const std::string& part) {
  const Bytes* record = chip.values.find(record_name(part));
  if (record == nullptr || chip.find_part(part) == nullptr) return std::nullopt;
  return Profile::decode(part, *record);
}

std::optional<Profile> profile_with_iccid(const Memory& chip, ByteView iccid) {
  for (Profile& profile : profiles_in(chip)) {
    if (std::ranges::equal(profile.metadata.iccid, iccid)) return std::move(profile);
  }
  return std::nullopt;
}

std::string part_named_by(const Memory& chip, const char* value) {
  const Bytes* name = chip.values.find(value);
  return name != nullptr ? to_text(*name) : "";
}

std::optional<Profile> enabled_profile(const Memory& chip) {
  return profile_in_part(chip, part_named_by(chip, value::enabled));
}

bool is_enabled(const Memory& chip, const Profile& profile) {
  return profile.part == part_named_by(chip, value::enabled);
}

const Memory& active_memory_of(const Memory& chip) {
  const Memory* enabled = chip.find_part(part_named_by(chip, value::enabled));
  return enabled != nullptr ? *enabled : chip;
}

Memory& active_memory_of(Memory& chip) {
  const std::string part = part_named_by(chip, value::enabled);
  return chip.find_part(part) != nullptr ? chip.parts.at(part) : chip;
}

std::optional<std::string> free_part(const Memory& chip) {
  for (unsigned number = first_isdp; number <= last_isdp; ++number) {
    std::string name = byte_to_hex(low_byte(number));
    if (chip.find_part(name) == nullptr) return name;
  }
  return std::nullopt;
}

std::size_t free_memory(const Memory& chip) {
  std::size_t left = to_number(chip.value(telecom::value::memory));
  for (const auto& [name, content] : chip.parts) left -= std::min(left, size_of_profile(content));
  return left;
}

bool has_room_for(const Memory& chip, const Memory& content) {
  return free_part(chip) && size_of_profile(content) <= free_memory(chip);
}

void put_record(Memory& chip, const Profile& profile) {
  chip.values.put(record_name(profile.part), profile.encode());
}

void install(Memory& chip, const Profile& profile, const Memory& content) {
  put_record(chip, profile);
  chip.put_part(profile.part, content);
}

void erase(Memory& chip, const Profile& profile) {
  chip.values.erase(record_name(profile.part));
  chip.erase_part(profile.part);
  for (const char* name : {value::enabled, value::enabled_before_test, value::switch_to}) {
    if (part_named_by(chip, name) == profile.part) chip.values.erase(name);
  }
}

}  // namespace softcard::euicc
