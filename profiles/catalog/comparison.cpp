#include "profiles/catalog/comparison.hpp"

#include <algorithm>
#include <set>

#include "card-core/text/values.hpp"
#include "profiles/catalog/application_comparison.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/profile_comparison.hpp"
#include "profiles/catalog/profiles/section.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/euicc/host/family.hpp"

namespace softcard {
namespace {

using OptionalText = std::optional<std::string>;

/// One of the two cards. Its secrets are compared in `open`, and reported as `masked` has them.
struct ComparedCard {
  explicit ComparedCard(const Memory& card)
      : memory(card), open(view_of(card, Secrets::shown)), masked(view_of(card, Secrets::masked)) {}

  const Memory& memory;
  CardView open;
  CardView masked;
};

/// The same facts of one card, with and without their secrets.
struct ComparedFacts {
  const Facts& open;
  const Facts& masked = open;
};

/// The file must exist.
const FileView& file_in(const CardView& view, const Path& path) {
  return *std::ranges::lower_bound(view.files, path, {}, &FileView::path);
}

OptionalText fact_value(const Facts& facts, const std::string& label) {
  const auto found = std::ranges::find(facts, label, &Fact::label);
  if (found == facts.end()) return std::nullopt;
  return found->value;
}

Facts counters_of(const Memory& memory) {
  Facts facts;
  for (const Setting& counter : family_of(memory).schema.counters(memory))
    facts.push_back({counter.name, counter.read(memory).value_or("")});
  return facts;
}

Facts euicc_facts(const Memory& memory) {
  return is_euicc(memory) ? euicc::value_facts(memory) : Facts();
}

Facts attributes_of(const decltype(File::attributes)& attributes) {
  Facts facts;
  for (const auto& [name, value] : attributes) facts.push_back({name, to_hex(value)});
  return facts;
}

std::optional<FileShape> shape_in(const ComparedCard& card, const Path& path) {
  if (card.memory.files.find(path) == nullptr) return std::nullopt;
  const FileView& file = file_in(card.open, path);
  if (file.structure == Structure::directory) return FileShape();
  return FileShape{
      .structure = file.structure, .size = file.size, .record_length = file.record_length};
}

OptionalText hex_of(const Bytes* bytes) {
  if (bytes == nullptr) return std::nullopt;
  return to_hex(*bytes);
}

OptionalText hex_of(const SecretCode* code) {
  return hex_of(code != nullptr ? &code->value : nullptr);
}

std::string hex_piece(ByteView content, std::size_t offset, std::size_t size) {
  return to_hex(content.subspan(offset, std::min(size, content.size() - offset)));
}

template <class Key, class Row>
std::set<Key> keys_of(const Table<Key, Row>& one, const Table<Key, Row>& other) {
  std::set<Key> keys;
  for (const auto& [key, row] : one) keys.insert(key);
  for (const auto& [key, row] : other) keys.insert(key);
  return keys;
}

/// Reports each difference by a setting or a decoded fact if it can, and else by its bytes.
/// An `owner` is a Difference that so far only says which file or code it is about.
class Comparison {
 public:
  Comparison(const Memory& before, const Memory& after) : before_(before), after_(after) {}

  std::vector<Difference> run() && {
    const Difference card;
    add_property(card, "template", before_.open.made_from, after_.open.made_from);
    add_facts(card, {before_.open.settings, before_.masked.settings},
              {after_.open.settings, after_.masked.settings});
    add_facts(card, {counters_of(before_.memory)}, {counters_of(after_.memory)});
    add_facts(card, {euicc_facts(before_.memory)}, {euicc_facts(after_.memory)});
    for (const std::string& name : keys_of(before_.memory.codes, after_.memory.codes))
      compare_code(name);
    for (const std::string& name : keys_of(before_.memory.values, after_.memory.values))
      compare_value(name);
    for (const Path& path : keys_of(before_.memory.files, after_.memory.files)) compare_file(path);
    return std::move(found_);
  }

 private:
  void add(Difference difference, OptionalText before, OptionalText after) {
    if (before == after) return;
    if (difference.secret && before) before = masked_text;
    if (difference.secret && after) after = masked_text;
    difference.before = std::move(before);
    difference.after = std::move(after);
    found_.push_back(std::move(difference));
  }

  void add_property(Difference owner, std::string name, OptionalText before, OptionalText after) {
    owner.property = std::move(name);
    add(std::move(owner), std::move(before), std::move(after));
  }

  void add_secret(Difference owner, std::string name, OptionalText before, OptionalText after) {
    owner.secret = true;
    add_property(std::move(owner), std::move(name), std::move(before), std::move(after));
  }

  void add_fact(const Difference& owner, const std::string& label, ComparedFacts before,
                ComparedFacts after) {
    const OptionalText open_before = fact_value(before.open, label);
    const OptionalText open_after = fact_value(after.open, label);
    const OptionalText masked_before = fact_value(before.masked, label);
    const OptionalText masked_after = fact_value(after.masked, label);
    if (open_before == masked_before && open_after == masked_after) {
      add_property(owner, label, open_before, open_after);
    } else if (masked_before && masked_after && masked_before != masked_after) {
      // A fact that ends in a secret may differ in its open part.
      add_property(owner, label, masked_before, masked_after);
    } else {
      add_secret(owner, label, open_before, open_after);
    }
  }

  void add_facts(const Difference& owner, ComparedFacts before, ComparedFacts after) {
    for (const Fact& fact : before.open) add_fact(owner, fact.label, before, after);
    for (const Fact& fact : after.open) {
      if (!fact_value(before.open, fact.label)) add_fact(owner, fact.label, before, after);
    }
  }

  bool card_differs_in(const std::string& property) const {
    return std::ranges::any_of(found_, [&](const Difference& known) {
      return !known.file && !known.code && known.property == property;
    });
  }

  bool file_differs_in(const Path& path, const std::string& property) const {
    return std::ranges::any_of(found_, [&](const Difference& known) {
      return known.file && known.file->path == path && known.property == property;
    });
  }

  void compare_code(const std::string& name) {
    const SecretCode* before = before_.memory.codes.find(name);
    const SecretCode* after = after_.memory.codes.find(name);
    if (!card_differs_in(name)) add_secret({}, name, hex_of(before), hex_of(after));
    if (before == nullptr || after == nullptr) return;
    if (!card_differs_in(name + "_enabled"))
      add_property({}, name + "_enabled", flag_text(before->enabled), flag_text(after->enabled));

    const Difference code{.code = name};
    if (!card_differs_in(name + "_level"))
      add_property(code, "level", std::to_string(before->level), std::to_string(after->level));
    add_property(code, "most tries", std::to_string(before->max_tries),
                 std::to_string(after->max_tries));
    add_facts(code, {attributes_of(before->attributes)}, {attributes_of(after->attributes)});
  }

  /// A value that no setting speaks of may be anything, and so counts as a secret.
  void compare_value(const std::string& name) {
    if (card_differs_in(name) || name == value_name::family) return;
    const std::vector<Difference> rows = compare_applications(before_.memory, after_.memory, name);
    found_.insert(found_.end(), rows.begin(), rows.end());
    if (!rows.empty()) return;
    add_secret({}, name, hex_of(before_.memory.values.find(name)),
               hex_of(after_.memory.values.find(name)));
  }

  void compare_file(const Path& path) {
    const File* before = before_.memory.files.find(path);
    const File* after = after_.memory.files.find(path);
    const bool is_on_both = before != nullptr && after != nullptr;
    if (is_on_both && *before == *after &&
        file_in(before_.open, path).decoded == file_in(after_.open, path).decoded)
      return;

    const File& newest = after != nullptr ? *after : before_.memory.file(path);
    const Difference file{.file = Difference::FileName{path, newest.name}};
    compare_shapes(file, path);
    if (!is_on_both) return;
    add_property(file, "file name", before->name, after->name);
    add_property(file, "active", flag_text(before->active), flag_text(after->active));
    compare_access(file, path);
    const bool decoded_differs = compare_decoded(file, path);
    compare_bytes(file, path);

    const Facts old_attributes = attributes_of(before->attributes);
    const Facts new_attributes = attributes_of(after->attributes);
    if (!before->is_directory() && !after->is_directory()) {
      add_facts(file, {old_attributes}, {new_attributes});
    } else if (!decoded_differs) {
      // A directory's decoded facts are made from its attributes, which may hold keys.
      const Facts all_masked;
      add_facts(file, {old_attributes, all_masked}, {new_attributes, all_masked});
    }
  }

  void compare_shapes(Difference file, const Path& path) {
    file.kind = Difference::Kind::shape;
    file.shape_before = shape_in(before_, path);
    file.shape_after = shape_in(after_, path);
    if (file.shape_before != file.shape_after) found_.push_back(std::move(file));
  }

  void compare_access(Difference file, const Path& path) {
    const std::size_t known = found_.size();
    add_facts(file, {file_in(before_.open, path).access}, {file_in(after_.open, path).access});
    if (found_.size() > known) return;
    file.kind = Difference::Kind::raw_access;
    add(file, to_hex(before_.memory.file(path).access), to_hex(after_.memory.file(path).access));
  }

  /// Gives true if it has found a difference.
  bool compare_decoded(const Difference& file, const Path& path) {
    if (file_in(before_.open, path).is_compared_as_bytes &&
        file_in(after_.open, path).is_compared_as_bytes)
      return false;
    const std::size_t known = found_.size();
    add_facts(file, {file_in(before_.open, path).decoded, file_in(before_.masked, path).decoded},
              {file_in(after_.open, path).decoded, file_in(after_.masked, path).decoded});
    return found_.size() > known;
  }

  void compare_bytes(Difference file, const Path& path) {
    constexpr std::size_t bytes_in_a_line = 16;
    const File& before = before_.memory.file(path);
    const File& after = after_.memory.file(path);
    if (!file_in(before_.masked, path).content || !file_in(after_.masked, path).content) {
      add_secret(file, "content", to_hex(before.content), to_hex(after.content));
      return;
    }
    const bool by_record = before.has_records() && before.record_length == after.record_length;
    file.kind = by_record ? Difference::Kind::raw_record : Difference::Kind::raw_bytes;
    const std::size_t step = by_record ? before.record_length : bytes_in_a_line;
    const std::size_t common_size = std::min(before.content.size(), after.content.size());
    for (std::size_t offset = 0; offset < common_size; offset += step) {
      const std::string old_piece = hex_piece(before.content, offset, step);
      const std::string new_piece = hex_piece(after.content, offset, step);
      if (old_piece == new_piece) continue;
      const std::size_t record = offset / step + 1;
      // A decoded record is a fact whose label is its number.
      if (by_record && file_differs_in(path, std::to_string(record))) continue;
      file.position = by_record ? record : offset;
      add(file, old_piece, new_piece);
    }
  }

  ComparedCard before_;
  ComparedCard after_;
  std::vector<Difference> found_;
};

}  // namespace

std::vector<Difference> compare_cards(const Memory& before, const Memory& after) {
  if (before.parts.empty() && after.parts.empty()) return Comparison(before, after).run();
  const Memory chip_before = without_profiles(before);
  const Memory chip_after = without_profiles(after);
  std::vector<Difference> found = Comparison(chip_before, chip_after).run();
  std::ranges::move(compare_profiles(before, after), std::back_inserter(found));
  return found;
}

}  // namespace softcard
