#include "profiles/uicc/card/new_file.hpp"

#include "profiles/gsm/card/levels.hpp"
#include "profiles/uicc/card/fcp.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

constexpr unsigned last_short_id = 30;
constexpr std::size_t longest_name = 16;

bool has_valid_names(const gsm::Fcp& fcp) {
  const auto name = fcp.find(fcp_tag::name);
  const ByteView sfi = fcp.find(fcp_tag::short_id).value_or(ByteView());
  return (!name || (!name->empty() && name->size() <= longest_name)) &&
         (sfi.empty() ||
          (sfi.size() == 1 && sfi[0] % 8 == 0 && sfi[0] != 0 && sfi[0] / 8U <= last_short_id));
}

/// Whether other files would take the new one for their EF ARR. Whoever may create a file could
/// otherwise gain every right.
bool hides_rules(const Memory& memory, const Path& path) {
  return std::ranges::any_of(memory.files, [&](const auto& other) {
    return path.parent().contains(other.first) &&
           starts_with(other.second.attribute(attribute::arr), from_number(path.id(), 2));
  });
}

Refusal check_names(const Call& call, File& file, const Path& path) {
  const Memory& memory = call.memory;
  const ByteView aid = file.attribute(attribute::aid);
  const auto has_the_aid = [&](const auto& other) {
    return !aid.empty() && std::ranges::equal(other.second.attribute(attribute::aid), aid);
  };
  if (std::ranges::any_of(memory.files, has_the_aid) &&
      !call.tolerates("TS 102 221 8.3: a DF name is unique on the card"))
    return sw::name_taken;

  // Selection by id must never have a choice: not from here, and not from a DF in here.
  const Path directory = path.parent();
  const auto has_the_id = [&](const Path& place) {
    return memory.files.find(place.child(path.id())) != nullptr;
  };
  const auto siblings = memory.children(directory);
  const bool ambiguous =
      has_the_id(directory.parent()) ||
      std::ranges::any_of(siblings, [&](const auto* other) { return has_the_id(other->first); });
  if (ambiguous &&
      !call.tolerates("TS 102 221 8.3: a file's id is not that of a child of its parent's parent"))
    return gsm::sw::id_taken;

  const ByteView sfi = file.attribute(attribute::sfi);
  const auto has_the_sfi = [&](const auto* other) {
    return std::ranges::equal(other->second.attribute(attribute::sfi), sfi);
  };
  if (!sfi.empty() && std::ranges::any_of(siblings, has_the_sfi)) {
    if (!call.tolerates("TS 102 221 8.3: a short file id is unique in its directory"))
      return sw::wrong_data;
    file.attributes.erase(attribute::sfi);  // It stays with the file that had it first.
  }
  return std::nullopt;
}

Refusal take_rules(const Call& call, File& file, const Path& path,
                   const std::optional<Tlv>& rules) {
  if (rules && !set_rules(call.memory, path, file, *rules)) return sw::wrong_data;
  const bool dangles = rules && rules->tag == AccessRules::referenced_tag &&
                       !referenced_record(call.memory, path, file, rules->value);
  if (rules &&
      !(dangles &&
        call.tolerates("TS 102 221 9.2.0: a file whose rules are not found allows nothing")))
    return std::nullopt;
  file.attributes.erase(attribute::arr);
  if (!file.is_directory()) set_levels(file, gsm::default_levels(call.memory));
  return std::nullopt;
}

}  // namespace

void take_identity(File& file, FileId id, const gsm::Fcp& fcp) {
  if (const auto descriptor = fcp.find(fcp_tag::descriptor);
      descriptor && (descriptor->front() & 0x40) == 0)
    file.attributes[attribute::unshareable] = {};
  if (file.is_directory()) {
    if (const auto name = fcp.find(fcp_tag::name))
      file.attributes[attribute::aid] = to_bytes(*name);
    return;
  }
  // 11.1.1.4.8: without the tag, the short id is the end of the file id.
  const Bytes usual{low_byte(id << 3)};
  const ByteView given = fcp.find(fcp_tag::short_id).value_or(usual);
  const unsigned short_id = given.size() == 1 ? given[0] >> 3 : 0;
  if (short_id >= 1 && short_id <= last_short_id)
    file.attributes[attribute::sfi] = {low_byte(short_id)};

  if (file.structure != Structure::ber_tlv) return;
  const auto number = [&](std::uint8_t tag) -> std::size_t {
    const ByteView value = fcp.find_proprietary(tag).value_or(ByteView());
    return value.size() <= 4 ? to_number(value) : 0;
  };
  // An answer to SELECT gives what is in use and what is left; a template, the least and the most.
  const std::size_t room = fcp.find_proprietary(detail_tag::available)
                               ? file.content.size() + number(detail_tag::available)
                               : std::max(file.content.size(), number(detail_tag::maximum_size));
  file.content.resize(std::min<std::size_t>(room, 0xFFFF), gsm::erased);
}

Refusal furnish_new_file(const Call& call, File& file, const Path& path, const gsm::Fcp& fcp) {
  take_identity(file, path.id(), fcp);
  if (hides_rules(call.memory, path) && !call.fulfils(gsm::administrator(call.memory)))
    return sw::access_denied;
  if (!has_valid_names(fcp) &&
      !call.tolerates(
          "TS 102 221 8.3: a DF name has 1 to 16 bytes, and a short file id is 1 to 30"))
    return sw::wrong_data;
  Refusal refusal = call.check_size(file, file.content.size());
  if (!refusal) refusal = check_names(call, file, path);
  return refusal ? refusal : take_rules(call, file, path, fcp.rules());
}

}  // namespace softcard::uicc
