#include "card-core/bit_table.hpp"
#include "card-core/text/values.hpp"
#include "profiles/applications/host/section.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/kit/description/raw.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/telecom/host/phone_book/tools.hpp"
#include "profiles/telecom/host/tools.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/rules.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::uicc {
namespace {

constexpr const char* shareable_key = "shareable";

void write_usim_services(Memory& memory, const Node& map) {
  if (memory.files.find(path::service_table) == nullptr)
    map.fail("this needs the file " + path::service_table.text());
  Bytes& table = memory.files.edit(path::service_table).content;
  for (const Node& entry : map.entries()) {
    const std::size_t bit = entry.blamed([&] { return parse_number(entry.key, 1, 255); }) - 1;
    set_bit(table, bit, entry.as(parse_flag));
  }
}

/// Gives the first record of the MF's EF ARR that has these rules, or else is free.
std::optional<std::size_t> record_for(const Memory& memory, const Bytes& rules) {
  const File* arr = memory.files.find(path::arr);
  if (arr == nullptr || rules.size() > arr->record_length) return std::nullopt;
  for (std::size_t number = 1; number <= arr->record_count(); ++number) {
    const ByteView record = without_trailing(arr->record(number), telecom::erased);
    if (record.empty() || std::ranges::equal(record, rules)) return number;
  }
  return std::nullopt;
}

Bytes reference_to(std::size_t record) {
  return join(path::arr.ids(), Bytes{low_byte(record)});
}

/// Whether the file refers to the record that its levels lead to, and that says just what they do.
bool refers_by_levels(const Memory& memory, const File& file) {
  const Bytes rules = telecom::to_expanded(memory, file.access);
  const auto number = record_for(memory, rules);
  return !file.is_directory() && number &&
         std::ranges::equal(file.attribute(attribute::arr), reference_to(*number)) &&
         starts_with(memory.file(path::arr).record(*number), rules);
}

bool names_a_level(const Node& entry) {
  return std::ranges::any_of(en726::action_names(),
                             [&](std::string_view key) { return entry.find(key) != nullptr; });
}

/// Whether the file's rules say more than access bytes can.
bool goes_by_rules(const File& file) {
  return file.access.empty() && has_rules(file);
}

void describe_rules(Memory& memory, const Path& path, const Node& entry, const Node& rules) {
  constexpr std::size_t longest = 200;
  if (names_a_level(entry))
    rules.fail("keep either 'rules' or the single conditions, such as 'read'");
  const Bytes bytes = rules.as(parse_bytes);
  const TlvList objects = objects_in(bytes);
  const bool is_one_object = objects.size() == 1 && AccessRules::has_tag(objects.begin()->tag);
  if (!is_one_object || bytes.size() > longest ||
      !set_rules(memory, path, memory.files.edit(path), *objects.begin()))
    rules.fail("rules: must be one well-formed data object 8B, 8C or AB, of up to 200 bytes");
}

void check_objects(const File& file, const Node& entry) {
  const DataObjects objects(file.content);
  std::set<Bytes> tags;
  for (const DataObjects::Object& object : objects) {
    if (!tags.insert(to_bytes(object.tag)).second)
      entry.fail("the tag " + to_hex(object.tag) + " is in this file twice");
  }
  if (!all_equal(ByteView(file.content).subspan(objects.size()), telecom::erased))
    entry.fail("from byte " + std::to_string(objects.size()) +
               " on, the data is not an object with a tag from 80 to BF and its length");
}

void describe_one_name(Memory& memory, const Path& path, const Node& entry) {
  const File* known = memory.files.find(path);
  const bool keeps_rules = known != nullptr && goes_by_rules(*known) && !names_a_level(entry) &&
                           entry.find("standard") == nullptr;
  const Bytes access_before = known != nullptr ? known->access : Bytes();
  // The conditions that the entry leaves out stay as near to the rules as levels can be.
  if (known != nullptr && !known->is_directory() && goes_by_rules(*known) && !keeps_rules)
    memory.files.edit(path).access = levels_of(memory, path);
  telecom::describe_file(standard_files(), memory, path, entry,
                         {.own_keys = {link_attribute, attribute::sfi, attribute::aid,
                                       attribute::rules, shareable_key},
                          .fill = telecom::erased,
                          .has_ber_tlv = true});
  File& file = memory.files.edit(path);
  if (keeps_rules) file.access.clear();
  if (file.access != access_before) {
    file.attributes.erase(attribute::arr);
    file.attributes.erase(attribute::rules);
  }
  const Node* rules = entry.find(attribute::rules);
  if (const Node* shareable = entry.find(shareable_key)) {
    file.attributes.erase(attribute::unshareable);
    if (!shareable->as(parse_flag)) file.attributes[attribute::unshareable] = {};
  }
  if (file.structure == Structure::ber_tlv) check_objects(file, entry);
  if (const Node* sfi = entry.find(attribute::sfi))
    file.attributes[attribute::sfi] = {low_byte(sfi->as(parse_number, 1, last_short_id))};
  if (const Node* aid = entry.find(attribute::aid))
    file.attributes[attribute::aid] = aid->as(parse_bytes);
  if (const Node* link = entry.find(link_attribute)) {
    file.attributes[link_attribute] = link->as(Path::parse).ids();
    const Path target = memory.resolved(path);
    if (target == path) link->fail("there is no such EF; describe it first");
    if (memory.file(target).attributes.contains(link_attribute))
      link->fail("that is a link too; name the file itself");
  }
  if (rules != nullptr) describe_rules(memory, path, entry, *rules);
}

/// Gives the entry with only these keys, and the entry with all others.
std::pair<Node, Node> split_by_keys(const Node& entry, const std::vector<std::string_view>& keys) {
  std::pair parts(entry, entry);
  const auto is_listed = [&](const Node& child) {
    return std::ranges::any_of(keys, [&](std::string_view key) { return is_word(child.key, key); });
  };
  std::erase_if(parts.first.children, std::not_fn(is_listed));
  std::erase_if(parts.second.children, is_listed);
  return parts;
}

// A link has only its name and its short id for itself, and on an imported card its rules.
void describe_link(Memory& memory, const Path& path, const Node& entry) {
  std::vector<std::string_view> own_keys{"name",    "attributes",   "access",
                                         "replace", link_attribute, attribute::sfi};
  const File* known = memory.files.find(path);
  if (known != nullptr && known->attributes.contains(attribute::own_rules)) {
    own_keys.emplace_back(attribute::rules);
    own_keys.insert(own_keys.end(), en726::action_names().begin(), en726::action_names().end());
  }
  const auto [own, shared] = split_by_keys(entry, own_keys);
  describe_one_name(memory, path, own);
  const Path real = memory.resolved(path);
  const auto refuse = [&] {
    entry.fail("this is the same file as " + real.text() +
               "; describe it there, or add 'replace: true'");
  };
  if (entry.find(link_attribute) != nullptr && !memory.file(path).content.empty()) refuse();

  if (shared.children.empty()) return;
  const auto [state, rest] =
      split_by_keys(shared, {"active", en726::usable_when_inactive, shareable_key});
  describe_one_name(memory, real, state);
  // The rest may only repeat what the file has, as older descriptions and exports do.
  const File before = memory.file(real);
  describe_one_name(memory, real, rest);
  if (memory.file(real) == before) return;
  memory.files.put(real, before);
  refuse();
}

}  // namespace

std::vector<Section> sections() {
  std::vector<Section> all = telecom::sections(standard_files());
  telecom::phone_book::extend_sections(all);
  all.push_back({.name = "usim_services", .write = write_usim_services});
  for (Section& section : applications::sections()) all.push_back(std::move(section));
  return all;
}

void describe_file(Memory& memory, const Path& path, const Node& entry) {
  const bool is_link = entry.find(link_attribute) != nullptr || memory.resolved(path) != path;
  if (is_link) {
    describe_link(memory, path, entry);
  } else {
    describe_one_name(memory, path, entry);
  }
}

// An export gives either the levels or the rules, so that an edit of what it gives takes effect.
Node file_keys(const Memory& memory, const Path& path, Secrets secrets) {
  const File& file = memory.file(path);
  const bool by_rules = goes_by_rules(file) || (!file.attribute(attribute::arr).empty() &&
                                                !refers_by_levels(memory, file));
  if (!by_rules) return telecom::file_keys(memory, path, secrets);
  return Node::map("").add(attribute::rules, to_hex(stored_rules(memory, file)));
}

bool is_derived(const Memory& memory, const Path& path, std::string_view name) {
  return name == attribute::arr && refers_by_levels(memory, memory.file(path));
}

void finish(Memory& memory) {
  applications::check_values(memory);
  telecom::finish(memory);
  align_key_files(memory);
  finish_files(memory);
}

void finish_files(Memory& memory) {
  for (const auto& [path, file] : Memory(memory).files) {
    if (file.attributes.contains(link_attribute) && memory.resolved(path) == path &&
        !file.is_directory())
      memory.files.erase(path);
  }
  for (const auto& [path, file] : memory.files) {
    if (file.is_directory() || file.attributes.contains(attribute::arr)) continue;
    const Bytes rules = telecom::to_expanded(memory, file.access);
    const auto number = record_for(memory, rules);
    memory.files.edit(path).attributes[attribute::arr] = number ? reference_to(*number) : Bytes();
    if (number)
      memory.files.edit(path::arr).write_record(
          *number, padded(rules, memory.file(path::arr).record_length, telecom::erased));
  }
}

}  // namespace softcard::uicc
