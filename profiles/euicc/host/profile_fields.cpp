#include "profiles/euicc/host/profile_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/euicc/card/admission.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::euicc {
namespace {

using Names = std::vector<std::string_view>;

// These are in the order of the numbers, or of the bits.
const Names class_names{"test", "provisioning", "operational"};
const Names rule_names{"update_control", "no_disabling", "no_deleting"};

std::string names_of_bits(der::Bits bits, const Names& names) {
  Names found;
  for (std::size_t bit = 0; bit < names.size(); ++bit) {
    if ((bits >> bit & 1) != 0) found.push_back(names[bit]);
  }
  return found.empty() ? std::string(none) : fmt::to_string(fmt::join(found, ", "));
}

std::string limited_text(std::string_view text, std::size_t most) {
  if (!is_utf8(text) || without_control_characters(text) != text)
    throw UsageError("must be UTF-8 text without control characters");
  if (der::character_count(text) > most)
    throw UsageError(fmt::format("has at most {} characters", most));
  return std::string(text);
}

std::string cut_to(std::string_view text, std::size_t most) {
  std::string cut = is_utf8(text) ? without_control_characters(text) : printable(text);
  while (der::character_count(cut) > most || !is_utf8(cut)) cut.pop_back();
  return cut;
}

// 2.9.1: a profile with rules has an owner, who is the operator of its IMSI.
void write_rules(Profile& profile, const Memory& content, std::string_view text) {
  Metadata& metadata = profile.metadata;
  metadata.policy_rules = 0;
  if (is_word(text, none) || trimmed(text).empty()) return;
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view name = text.substr(start, text.find(',', start) - start);
    metadata.policy_rules |= 1U << parse_choice(name, rule_names);
    start += name.size() + 1;
  }
  if (!metadata.owner) metadata.owner = operator_in(content);
  if (!metadata.owner) throw UsageError("a profile with rules needs an IMSI, to name its owner");
}

void write_notify(Profile& profile, const Memory& /*content*/, std::string_view text) {
  profile.metadata.notification_targets.clear();
  if (is_word(text, none)) return;
  profile.metadata.notification_targets.push_back(
      {.events = event::after_install, .address = parse_address(text)});
}

std::string read_notify(const Profile& profile) {
  const std::vector<NotificationTarget>& targets = profile.metadata.notification_targets;
  return targets.empty() ? std::string(none) : targets.front().address;
}

void write_class(Profile& profile, const Memory& /*content*/, std::string_view text) {
  profile.metadata.profile_class = static_cast<ProfileClass>(parse_choice(text, class_names));
}

std::string read_class(const Profile& profile) {
  const auto number = static_cast<std::size_t>(profile.metadata.profile_class);
  return number < class_names.size() ? std::string(class_names[number]) : std::to_string(number);
}

}  // namespace

const std::vector<ProfileField>& profile_fields() {
  static const std::vector<ProfileField> fields{
      {"name",
       [](Profile& profile, const Memory& /*content*/, std::string_view text) {
         profile.metadata.name = limited_text(text, longest_profile_name);
       },
       [](const Profile& profile) { return profile.metadata.name; }},
      {"provider",
       [](Profile& profile, const Memory& /*content*/, std::string_view text) {
         profile.metadata.provider = limited_text(text, longest_provider);
       },
       [](const Profile& profile) { return profile.metadata.provider; }},
      {"nickname",
       [](Profile& profile, const Memory& /*content*/, std::string_view text) {
         profile.nickname = limited_text(text, longest_nickname);
       },
       [](const Profile& profile) { return profile.nickname; }},
      {"class", write_class, read_class},
      {"rules", write_rules,
       [](const Profile& profile) {
         return names_of_bits(profile.metadata.policy_rules, rule_names);
       }},
      {"notify", write_notify, read_notify},
  };
  return fields;
}

const ProfileField* find_profile_field(std::string_view name) {
  for (const ProfileField& field : profile_fields()) {
    if (is_word(name, field.name)) return &field;
  }
  return nullptr;
}

Metadata usual_metadata(const Memory& content, std::string_view name) {
  const Bytes iccid = iccid_in(content);
  if (iccid_text(iccid).empty())
    throw UsageError("a profile needs an ICCID, in an EF ICCID of 10 bytes");
  const std::string spn = values_of(uicc::family().schema.settings, content, {"spn"}).at("spn");
  const bool has_spn = !spn.empty() && spn != none;
  return {.iccid = iccid,
          .provider = has_spn ? cut_to(spn, longest_provider) : "softcard",
          .name = cut_to(name, longest_profile_name)};
}

std::string parse_address(std::string_view text) {
  std::string address(trimmed(text));
  const auto is_of_address = [](unsigned char character) {
    return std::isalnum(character) != 0 ||
           std::string_view(".-_:[]").find(character) != std::string_view::npos;
  };
  if (address.size() > longest_address)
    throw UsageError("has at most " + std::to_string(longest_address) + " characters");
  if (address.empty() || !std::ranges::all_of(address, is_of_address))
    throw UsageError("must be a host, perhaps with a port, as in 127.0.0.1:8443");
  return address;
}

std::string event_names(der::Bits events) {
  return names_of_bits(events, {"install", "enable", "disable", "delete"});
}

}  // namespace softcard::euicc
