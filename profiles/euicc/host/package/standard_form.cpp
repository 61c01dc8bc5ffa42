#include "profiles/euicc/host/package/standard_form.hpp"

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/telecom/card/fcp.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::euicc::package {
namespace {

constexpr std::size_t deepest_path = file_path_field.most / sizeof(FileId);
constexpr std::size_t most_rules = 254;

bool can_be_described(const Path& path, const File& file) {
  if (path.is_root()) return true;
  const FileId id = path.id();
  if (id == master_file_id || id == uicc::current_application_id || id == 0xFFFF) return false;
  if (file.is_directory()) return path.depth() <= deepest_path;
  return file.structure != Structure::linear_tlv && file.record_length <= 0xFF &&
         telecom::fits_structure(file, file.content.size());
}

void leave_out_odd_files(Memory& form, const Memory& card, const Warn& warn) {
  std::set<Bytes> aids;
  for (const auto& [path, file] : card.files) {
    if (form.files.find(path) == nullptr) continue;
    if (!can_be_described(path, card.file(card.resolved(path)))) {
      warn("a package cannot describe " + path.text() + ", so only a softcard eUICC gets it");
      form.erase_tree(path);
    } else if (uicc::is_application(file)) {
      const Bytes aid = to_bytes(file.attribute(uicc::attribute::aid));
      const bool is_valid =
          aid.size() >= fcp_field::name.least && aid.size() <= fcp_field::name.most;
      if (path.depth() == 1 && is_valid && aids.insert(aid).second) continue;
      warn("a package cannot make an ADF of " + path.text() + ", so only a softcard eUICC does");
      form.files.edit(path).attributes.erase(uicc::attribute::aid);
    }
  }
}

/// A link that a package cannot name the target of becomes a copy.
void settle_links(Memory& form, const Memory& card) {
  for (const auto& [path, file] : form.files) {
    const Path real = card.resolved(path);
    const File& target = card.file(real);
    const bool can_be_named = real.depth() <= deepest_path && form.files.find(real) != nullptr &&
                              card.resolved(real) == real;
    if (real == path || can_be_named) continue;
    File copy = target;
    copy.attributes.erase(link_attribute);
    copy.attributes[uicc::attribute::sfi] = to_bytes(file.attribute(uicc::attribute::sfi));
    form.files.put(path, std::move(copy));
  }
}

/// A standard card looks for an EF ARR no further than the ADF (TS 102 221 9.2.7).
std::optional<ByteView> record_on_standard_card(const Memory& form, const Path& path,
                                                ByteView reference) {
  if (reference.size() != fcp_field::rule.most) return std::nullopt;
  for (Path directory = path.parent();; directory = directory.parent()) {
    const File* arr = form.files.find(form.resolved(directory.child(file_id_in(reference))));
    if (arr != nullptr && !arr->has_record(reference.back())) return std::nullopt;
    if (arr != nullptr) return arr->record(reference.back());
    if (directory.is_root() || uicc::is_application(form.file(directory))) return std::nullopt;
  }
}

// TS 102 221 annex E.3
Bytes coded_condition(const Condition& condition) {
  enum : std::uint8_t { any_of = 0xA0, none_of = 0xA7, all_of = 0xAF };
  constexpr std::size_t size_of_modes = 3;
  if (condition.parts.empty())
    return to_bytes(ByteView(rule_for_modes(0, condition)).subspan(size_of_modes));
  Bytes parts;
  for (const Condition& part : condition.parts) append(parts, coded_condition(part));
  if (condition.kind == Condition::Kind::none_of) return tlv(none_of, parts);
  if (condition.parts.size() == 1) return parts;
  return tlv(condition.kind == Condition::Kind::all_of ? all_of : any_of, parts);
}

/// Gives the rules that hold for the file now, as a record of an EF ARR.
Bytes expanded_rules(const Memory& card, const Path& path) {
  constexpr std::uint8_t every_mode = 0x7F;
  constexpr TlvTag modes_tag = 0x80;
  const Path holder = uicc::rule_holder(card, path);
  const Bytes stored = uicc::stored_rules(card, card.file(holder));
  Bytes rules;
  for (const auto& [tag, value] : objects_in(stored)) {
    if (tag == AccessRules::expanded_tag) rules = to_bytes(value);
    if (tag == AccessRules::referenced_tag)
      rules = to_bytes(
          uicc::referenced_record(card, holder, card.file(holder), value).value_or(ByteView()));
    if (tag != AccessRules::compact_tag) continue;
    for (unsigned mode = 1; mode < every_mode; mode <<= 1) {
      if (const auto condition = uicc::condition_for(card, path, {low_byte(mode)}))
        append(rules, join(tlv(modes_tag, Bytes{low_byte(mode)}), coded_condition(*condition)));
    }
  }
  return rules.empty() ? rule_for_modes(every_mode, Condition::never()) : rules;
}

/// The added EF ARR has one id in the MF, and another as a link in each ADF that needs it.
class AddedRules {
 public:
  explicit AddedRules(const Memory& form) {
    std::set<FileId> taken;
    for (const auto& [path, file] : form.files) taken.insert(path.id());
    while (taken.contains(id_)) ++id_;
    while (taken.contains(link_id_) || link_id_ == id_) ++link_id_;
  }

  Bytes reference_for(const Memory& form, const Path& path, const Bytes& rules) {
    const std::optional<Path> application = uicc::application_around(form, path.parent());
    if (application) applications_.insert(*application);
    return reference_to(application ? link_id_ : id_, rules);
  }

  void add_files(Memory& form) {
    if (records_.empty()) return;
    constexpr std::uint8_t changes =
        access_mode::update | access_mode::deactivate | access_mode::activate;
    const Bytes own_rules = join(rule_for_modes(access_mode::read, Condition::always()),
                                 rule_for_modes(changes, Condition::by_key(key_reference::adm1)));
    File arr{.structure = Structure::linear_fixed};
    arr.attributes[uicc::attribute::arr] = reference_to(id_, own_rules);
    for (const Bytes& record : records_)
      arr.record_length = std::max(arr.record_length, record.size());
    for (const Bytes& record : records_)
      append(arr.content, padded(record, arr.record_length, telecom::erased));
    form.files.put(Path{id_}, std::move(arr));
    File link{.structure = Structure::transparent};
    link.attributes[uicc::attribute::arr] = reference_to(link_id_, own_rules);
    link.attributes[link_attribute] = Path{id_}.ids();
    for (const Path& application : applications_) form.files.put(application.child(link_id_), link);
  }

 private:
  Bytes reference_to(FileId arr, const Bytes& rules) {
    auto known = std::ranges::find(records_, rules);
    if (known == records_.end()) known = records_.insert(known, rules);
    if (records_.size() > most_rules || rules.size() > 0xFF)
      throw Error("the card's access rules do not fit into an EF ARR, where a package needs them");
    return join(from_number(arr, sizeof(FileId)), Bytes{low_byte(known - records_.begin() + 1)});
  }

  FileId id_ = 0x2F26;
  FileId link_id_ = 0x6E06;
  std::vector<Bytes> records_;
  std::set<Path> applications_;
};

void refer_to_rules(Memory& form, const Memory& card) {
  AddedRules added(form);
  for (const auto& [path, file] : form.files) {
    const Bytes rules = expanded_rules(card, path);
    const Bytes shown = uicc::shown_rules(card, path);
    Bytes reference =
        to_bytes(objects_in(shown).find(AccessRules::referenced_tag).value_or(ByteView()));
    const std::optional<ByteView> record = record_on_standard_card(form, path, reference);
    if (!record || !std::ranges::equal(*record, rules))
      reference = added.reference_for(form, path, rules);
    form.files.edit(path).attributes[uicc::attribute::arr] = std::move(reference);
  }
  added.add_files(form);
}

}  // namespace

Memory standard_form(const Memory& card, const Warn& warn) {
  Memory form = card;
  leave_out_odd_files(form, card, warn);
  settle_links(form, card);
  refer_to_rules(form, card);
  return form;
}

}  // namespace softcard::euicc::package
