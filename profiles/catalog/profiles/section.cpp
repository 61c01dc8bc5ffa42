#include "profiles/catalog/profiles/section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/profiles/source.hpp"
#include "profiles/euicc/card/admission.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/euicc/host/profile_fields.hpp"

namespace softcard {
namespace {

using euicc::Profile;

namespace profile_key {
constexpr const char* from = "from";
constexpr const char* enabled = "enabled";
constexpr const char* isdp = "isdp";

/// An export gives the whole record in hex if the other keys cannot say it.
constexpr const char* record = "record";
}  // namespace profile_key

std::vector<std::string_view> profile_keys() {
  std::vector<std::string_view> keys{profile_key::from, profile_key::enabled, profile_key::isdp,
                                     profile_key::record};
  for (const euicc::ProfileField& field : euicc::profile_fields()) keys.push_back(field.name);
  return keys;
}

LoadedProfile load_named_profile(const Node& source, const Warn& warn) try {
  const std::string& name = source.scalar();
  if (Template::exists(name)) return build_profile(Template::named(name), name, warn);
  const std::filesystem::path path = std::filesystem::path(source.file).parent_path() / name;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) return load_profile(path.string(), warn);
  throw Error(fmt::format(
      "{} is no template and no file; a path counts from the description's folder", path.string()));
} catch (const Error& failure) {
  source.fail(failure.what());
}

LoadedProfile load_item(const Node& item, const Warn& warn) {
  if (item.kind == Node::Kind::scalar) return load_named_profile(item, warn);
  const std::vector<std::string_view> own_keys = profile_keys();
  if (const Node* source = item.find(profile_key::from)) {
    item.allow_only(own_keys);
    return load_named_profile(*source, warn);
  }
  if (item.find("template") == nullptr)
    item.fail("say what the profile is, with 'from: FILE' or with 'template: usim'");
  Node description = item;
  std::erase_if(description.children, [&](const Node& entry) {
    return std::ranges::count(own_keys, canonical(entry.key)) != 0;
  });
  const Template source = Template::described_by(std::move(description));
  return item.blamed([&] { return build_profile(source, source.name(), warn); });
}

/// A list stands for its items with commas between them.
std::string field_text(const Node& given) {
  if (given.kind != Node::Kind::list) return given.scalar();
  std::vector<std::string> items;
  for (const Node& item : given.items()) items.push_back(item.scalar());
  return fmt::to_string(fmt::join(items, ","));
}

void apply_profile_keys(Profile& profile, const Memory& content, const Node& item) {
  if (const Node* isdp = item.find(profile_key::isdp))
    profile.part = byte_to_hex(isdp->as(parse_hex_byte, euicc::first_isdp, euicc::last_isdp));
  if (const Node* record = item.find(profile_key::record))
    profile =
        record->blamed([&] { return Profile::decode(profile.part, from_hex(record->scalar())); });
  for (const euicc::ProfileField& field : euicc::profile_fields()) {
    const Node* given = item.find(field.name);
    if (given == nullptr) continue;
    const std::string text = field_text(*given);
    // A key that agrees with the record must not take from it what only the record can say.
    if (text != field.read(profile)) given->blamed([&] { field.write(profile, content, text); });
  }
}

void install_item(Memory& card, const Node& item, const Warn& warn) {
  const std::optional<std::string> part = euicc::free_part(card);
  if (!part) item.fail("an eUICC holds at most 240 profiles");
  const LoadedProfile loaded = load_item(item, warn);
  Profile profile{.part = *part, .metadata = loaded.metadata};
  const bool has_keys = item.kind == Node::Kind::map;
  if (has_keys) apply_profile_keys(profile, loaded.content, item);
  if (card.find_part(profile.part) != nullptr)
    item.fail("an earlier profile has the ISD-P " + profile.part);
  if (euicc::profile_with_iccid(card, profile.metadata.iccid))
    item.fail("an earlier profile has the ICCID " + euicc::iccid_text(profile.metadata.iccid));
  euicc::install(card, profile, loaded.content);

  const Node* enabled = has_keys ? item.find(profile_key::enabled) : nullptr;
  if (enabled == nullptr || !enabled->as(parse_flag)) return;
  if (euicc::enabled_profile(card)) enabled->fail("only one profile can be enabled");
  card.values.put(euicc::value::enabled, to_bytes(profile.part));
}

void write_profiles(Memory& card, const Node& section, const Warn& warn) {
  // On a new card, a mark is one that an export gives for the profiles that follow.
  if (!card.parts.empty()) euicc::drop_marked_switch(card);
  for (const Profile& profile : euicc::profiles_in(card)) euicc::erase(card, profile);
  for (const Node& item : section.items()) install_item(card, item, warn);
}

/// Gives false for a value that a server may give, but no user.
bool try_field(const euicc::ProfileField& field, Profile& draft, const Memory& content,
               const std::string& text) try {
  field.write(draft, content, text);
  return true;
} catch (const UsageError&) {
  return false;
}

/// Tries each key on a draft, and so finds what only the whole record can say.
void add_profile_keys(Node& item, const Profile& profile, const Memory& content) {
  Profile draft{.part = profile.part, .metadata = {.iccid = euicc::iccid_in(content)}};
  for (const euicc::ProfileField& field : euicc::profile_fields()) {
    const std::string text = field.read(profile);
    const bool default_follows_from_source = field.name == "name" || field.name == "provider";
    if (text == field.read(draft) && !default_follows_from_source) continue;
    if (try_field(field, draft, content, text)) item.add(std::string(field.name), text);
  }
  if (draft.encode() != profile.encode()) item.add(profile_key::record, to_hex(profile.encode()));
}

}  // namespace

Section profiles_section() {
  return {.name = "profiles", .write_and_warn = write_profiles};
}

Node describe_profiles(const Memory& card, Secrets secrets) {
  Node section = Node::list("profiles");
  for (const Profile& profile : euicc::profiles_in(card)) {
    const Memory& content = card.parts.at(profile.part);
    Node item = Node::map("");
    add_profile_keys(item, profile, content);
    if (euicc::is_enabled(card, profile)) item.add(profile_key::enabled, flag_text(true));
    const bool is_in_turn =
        from_hex(profile.part)[0] == euicc::first_isdp + section.children.size();
    if (!is_in_turn) item.add(profile_key::isdp, profile.part);
    std::ranges::move(description_of(content, secrets).children, std::back_inserter(item.children));
    section.children.push_back(std::move(item));
  }
  return section;
}

Memory without_profiles(const Memory& card) {
  Memory rest{.files = card.files, .codes = card.codes, .values = card.values};
  for (const auto& [part, content] : card.parts) rest.values.erase(euicc::record_name(part));
  rest.values.erase(euicc::value::enabled);
  return rest;
}

}  // namespace softcard
