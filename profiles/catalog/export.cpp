// Follows the order in which a description is applied, and applies each part to a draft as it goes.
// So whatever a readable key cannot say shows as a difference, and is said by a raw one.
#include "profiles/catalog/export.hpp"

#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/overlap.hpp"
#include "profiles/catalog/profiles/section.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard {
namespace {

constexpr std::size_t row_size = 32;

bool same_text(const Node& one, const Node& other) {
  return one.key == other.key && one.text == other.text &&
         std::ranges::equal(one.children, other.children, same_text);
}

/// These are the parts that a description of a link gives to the file behind it.
bool same_shape(const File& one, const File& other) {
  return one.structure == other.structure && one.active == other.active &&
         one.content == other.content;
}

/// `open` marks the digits that the settings give.
Node data_changes(const File& before, const File& after, std::uint8_t fill, const Bytes& open) {
  const std::size_t size = after.content.size();
  if (!after.has_records() && size <= row_size)
    return Node::value("data", hex_with_open(after.content, open));
  Node rows = Node::map("data");
  const std::size_t step = after.has_records() ? after.record_length : row_size;
  for (std::size_t at = 0; at < size; at += step) {
    const ByteView row = ByteView(after.content).subspan(at, std::min(step, size - at));
    if (std::ranges::equal(row, ByteView(before.content).subspan(at, row.size()))) continue;
    const ByteView open_here = open.empty() ? ByteView() : ByteView(open).subspan(at, row.size());
    if (after.has_records()) {
      const std::size_t needed =
          std::max(without_trailing(row, fill).size(), without_trailing(open_here, 0).size());
      rows.add(std::to_string(at / step + 1), hex_with_open(row.first(needed), open_here));
    } else {
      rows.add(fmt::format("0x{:04X}", at), hex_with_open(row, open_here));
    }
  }
  return rows;
}

/// Leaves the digits open that the named conditions give.
std::string access_changes(const Bytes& drafted, const Bytes& wanted) {
  return hex_with_open(wanted,
                       drafted.size() == wanted.size() ? equal_digits(drafted, wanted) : Bytes());
}

class Exporter {
 public:
  Exporter(const Memory& memory, Secrets secrets)
      : base_(Template::named(memory.text(value_name::made_from))),
        family_(base_.family()),
        secrets_(secrets),
        draft_(base_.build({})),
        target_(memory) {
    for (const FileView& file : view_of(memory, secrets).files) {
      if (!file.content) masked_files_.insert(file.path);
    }
  }

  Node run() {
    Node description = Node::map("");
    description.add("template", base_.name());
    description.add_if_any(settings());
    forget_random_files();
    find_open_digits();
    for (const Section& section : family_.schema.sections)
      description.add_if_any(lossless(section));
    description.add_if_any(code_changes(draft_, target_, secrets_));
    description.add_if_any(values());
    draft_.codes = target_.codes;
    draft_.values = target_.values;
    description.add_if_any(files());
    if (!left_out_.children.empty())
      description.children.insert(description.children.begin() + 1, left_out_);
    return description;
  }

 private:
  Node settings() {
    Node settings = Node::map("settings");
    for (const Setting& setting : family_.schema.settings) {
      const auto known = std::ranges::find(base_.defaults(), &setting, &Template::Default::setting);
      const auto value = setting.read(target_);
      if (known == base_.defaults().end() ||
          (value == setting.read(draft_) && known->value != "random"))
        continue;
      draft_.keep_changes();
      try {
        setting.write_given(draft_, value.value_or(std::string(none)));
        written_.emplace_back(&setting, value.value_or(std::string(none)));
        if (!setting.secret || secrets_ == Secrets::shown || !value)
          settings.add(setting.name, value.value_or(std::string(none)));
        else
          left_out_.add("", setting.name);
      } catch (const UsageError&) {
        draft_.undo_changes();
        if (value && !setting.secret && holds_after_files(setting, *value))
          settings.add(setting.name, *value);
      }
    }
    return settings;
  }

  /// A setting may hold only once the files are the card's, as less memory than the template needs
  /// does.
  bool holds_after_files(const Setting& setting, const std::string& value) try {
    if (setting.is_in_files(target_)) return false;
    Memory trial = draft_;
    trial.files = target_.files;
    setting.write_given(trial, value);
    if (trial.files.rows() != target_.files.rows()) return false;
    draft_.values = trial.values;
    return true;
  } catch (const UsageError&) {
    return false;
  }

  /// A file that comes out differently each time, as a certificate does, has to be said whole.
  void forget_random_files() {
    Memory twin = base_.build({});
    for (const auto& [setting, value] : written_) setting->write(twin, value);
    for (const auto& [path, file] : twin.files) {
      const File* drafted = draft_.files.find(path);
      if (drafted == nullptr || drafted->content == file.content ||
          target_.files.find(path) == nullptr)
        continue;
      draft_.erase_tree(path);
      replaced_.insert(path);
    }
  }

  void find_open_digits() {
    std::vector<const Setting*> carried;
    for (const Setting& setting : family_.schema.settings) {
      if (setting.is_in_files(target_) && setting.read(draft_) == setting.read(target_))
        carried.push_back(&setting);
    }
    open_ = digits_of_settings(carried, target_);
  }

  Node values() const {
    Node values =
        byte_changes("values", draft_.values.rows(), target_.values.rows(), Secrets::shown);
    for (Node& value : values.children) {
      if (secrets_ == Secrets::masked && value.text != none &&
          std::ranges::count(family_.schema.public_values, value.key) == 0)
        value.text = masked_text;
    }
    return values;
  }

  /// If the section gives back exactly what it read, the files need not say that too.
  Node lossless(const Section& section) {
    if (!section.read || section.other_copy(target_)) return {};
    try {
      Node content = section.read(target_);
      content.key = section.name;
      if (content.children.empty()) return {};
      Memory emptied = target_;
      section.take_away ? section.take_away(emptied) : section.write(emptied, Node());
      Memory refilled = emptied;
      section.write(refilled, content);
      if (refilled.files.rows() != target_.files.rows() ||
          refilled.values.rows() != target_.values.rows())
        return {};
      if (secrets_ == Secrets::masked && section.read_masked)
        content = section.read_masked(target_);
      target_ = std::move(emptied);
      return content;
    } catch (const Error&) {
      return {};
    }
  }

  Node files() {
    Node files = Node::map("files");
    for (const auto& [path, file] : Memory(draft_).files) {
      const File* kept = target_.files.find(path);
      if (draft_.files.find(path) == nullptr ||
          (kept != nullptr && kept->is_directory() == file.is_directory()))
        continue;
      draft_.erase_tree(path);
      if (kept == nullptr) files.add(path.text(), "remove");
      if (kept != nullptr) replaced_.insert(path);
    }
    for (const auto& [path, file] : target_.files)
      files.add_if_any(change_or_replacement(path, file));
    return files;
  }

  Node change_or_replacement(const Path& path, const File& file) {
    const bool is_changed_link =
        draft_.resolved(path) != path && !same_shape(draft_.file(path), file);
    try {
      if (!is_changed_link) return entry_for(path, file);
    } catch (const Error&) {
      // A family may refuse a change that it takes for a mistake.
    }
    draft_.erase_tree(path);
    replaced_.insert(path);
    return entry_for(path, file);
  }

  Node entry_for(const Path& path, const File& file) {
    Node entry = Node::map(path.text());
    const File* known = draft_.files.find(path);
    if (known != nullptr && *known == file) return entry;
    if (replaced_.contains(path)) entry.add("replace", "true");
    add_shape(entry, known, file);
    const Node own_before =
        known != nullptr ? family_.schema.file_keys(draft_, path, Secrets::shown) : Node();
    const Node own_after = family_.schema.file_keys(target_, path, Secrets::shown);
    Node exact = entry;
    for (const Node& key : family_.schema.file_keys(target_, path, secrets_).children) {
      const Node* before = own_before.find(key.key);
      if (before != nullptr && same_text(*before, own_after.at(key.key))) continue;
      entry.children.push_back(key);
      exact.children.push_back(own_after.at(key.key));
    }
    apply_file_entry(family_.schema, draft_, exact);

    const File& drafted = draft_.file(path);
    if (drafted.content != file.content && masked_files_.contains(path))
      left_out_.add("", path.text());
    if (drafted.content != file.content && !masked_files_.contains(path))
      entry.children.push_back(data_changes(drafted, file, family_.schema.fill, open_[path]));
    if (drafted.access != file.access)
      entry.add("access", access_changes(drafted.access, file.access));
    Attributes attributes = file.attributes;
    std::erase_if(attributes, [&](const auto& attribute) {
      return !drafted.attributes.contains(attribute.first) &&
             family_.schema.is_derived(target_, path, attribute.first);
    });
    entry.add_if_any(byte_changes("attributes", drafted.attributes, attributes,
                                  file.is_directory() && family_.schema.directories_hold_secrets
                                      ? secrets_
                                      : Secrets::shown));
    draft_.files.put(path, file);
    if (!entry.children.empty() && entry.find("name") == nullptr && !file.name.empty()) {
      entry.children.insert(entry.children.begin(), Node::value("name", file.name));
    }
    return entry;
  }

  static void add_shape(Node& entry, const File* known, const File& file) {
    const bool fresh = known == nullptr || known->structure != file.structure;
    if (file.name != (known != nullptr ? known->name : "")) entry.add("name", file.name);
    if (fresh) entry.add("structure", std::string(name_of(file.structure)));
    if (fresh || known->content.size() != file.content.size() ||
        known->record_length != file.record_length) {
      if (file.has_records()) {
        entry.add("records", std::to_string(file.record_count()));
        entry.add("record_length", std::to_string(file.record_length));
      } else if (!file.is_directory()) {
        entry.add("size", std::to_string(file.content.size()));
      }
    }
    if (file.active != (known == nullptr || known->active))
      entry.add("active", flag_text(file.active));
  }

  Template base_;
  const Family& family_;
  Secrets secrets_;
  Memory draft_;
  Memory target_;
  std::vector<std::pair<const Setting*, std::string>> written_;
  std::set<Path> masked_files_;
  std::set<Path> replaced_;
  OpenDigits open_;
  Node left_out_ = Node::list(export_mark::left_out);
};

}  // namespace

Node description_of(const Memory& memory, Secrets secrets) {
  if (!is_euicc(memory)) return Exporter(memory, secrets).run();
  Node description = Exporter(without_profiles(memory), secrets).run();
  description.add_if_any(describe_profiles(memory, secrets));
  return description;
}

std::string export_card(const Memory& memory, Secrets secrets) {
  std::string yaml = description_of(memory, secrets).to_yaml();
  yaml.insert(yaml.find('\n') + 1, fmt::format("{}\n", export_mark::start));
  return fmt::format("{}{}{}\n",
                     secrets == Secrets::masked ? fmt::format("{}\n", export_mark::masked) : "",
                     yaml, export_mark::end);
}

}  // namespace softcard
