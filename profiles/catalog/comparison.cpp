#include "profiles/catalog/comparison.hpp"

#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {
namespace {

using Text = std::optional<std::string>;

/// A card, seen with its secrets so as to compare them, and without so as to speak of them.
struct Side {
  explicit Side(const Memory& card)
      : memory(card), open(view_of(card, Secrets::shown)), masked(view_of(card, Secrets::masked)) {}

  const Memory& memory;
  CardView open;
  CardView masked;
};

const FileView* file_in(const CardView& view, const Path& path) {
  const auto found = std::ranges::lower_bound(view.files, path, {}, &FileView::path);
  return found != view.files.end() && found->path == path ? &*found : nullptr;
}

Text value_in(const Facts& facts, const std::string& label) {
  const auto found = std::ranges::find(facts, label, &Fact::label);
  return found != facts.end() ? Text(found->value) : std::nullopt;
}

Facts counters_of(const Memory& memory) {
  Facts facts;
  for (const Setting& counter : family_of(memory).schema.counters(memory))
    facts.push_back({counter.name, counter.read(memory).value_or("")});
  return facts;
}

Text shape_of(const FileView* file) {
  if (file == nullptr) return std::nullopt;
  if (file->structure == Structure::directory) return "directory";
  if (file->record_length == 0)
    return fmt::format("{}, {} bytes", name_of(file->structure), file->size);
  return fmt::format("{}, {} x {} bytes", name_of(file->structure),
                     file->size / file->record_length, file->record_length);
}

Text piece_of(const Bytes& content, std::size_t offset, std::size_t size) {
  if (offset >= content.size()) return std::nullopt;
  return to_hex(ByteView(content).subspan(offset, std::min(size, content.size() - offset)));
}

template <class Key, class Row>
std::set<Key> keys_of(const Table<Key, Row>& one, const Table<Key, Row>& other) {
  std::set<Key> keys;
  for (const auto& [key, row] : one) keys.insert(key);
  for (const auto& [key, row] : other) keys.insert(key);
  return keys;
}

/// Says each difference in the best words that there are for it, and in raw ones if there are none.
class Comparison {
 public:
  Comparison(const Memory& before, const Memory& after) : before_(before), after_(after) {}

  std::vector<Difference> run() && {
    note("template", before_.open.made_from, after_.open.made_from);
    note_facts("", before_.open.settings, after_.open.settings, before_.masked.settings,
               after_.masked.settings);
    note_facts("", counters_of(before_.memory), counters_of(after_.memory));
    for (const std::string& name : keys_of(before_.memory.codes, after_.memory.codes))
      compare_code(name);
    for (const std::string& name : keys_of(before_.memory.values, after_.memory.values))
      compare_value(name);
    for (const Path& path : keys_of(before_.memory.files, after_.memory.files)) compare_file(path);
    return std::move(found_);
  }

 private:
  void note(const std::string& what, const Text& before, const Text& after, bool secret = false) {
    if (before == after) return;
    const auto told = [secret](const Text& value) {
      return secret && value ? Text(masked_text) : value;
    };
    found_.push_back({what, told(before), told(after), secret});
  }

  bool has_noted(const std::string& what) const {
    return std::ranges::count(found_, what, &Difference::what) > 0;
  }

  void note_facts(const std::string& prefix, const Facts& before, const Facts& after) {
    note_facts(prefix, before, after, before, after);
  }

  void note_facts(const std::string& prefix, const Facts& before, const Facts& after,
                  const Facts& masked_before, const Facts& masked_after) {
    const auto note_fact = [&](const std::string& label) {
      const Text was = value_in(before, label);
      const Text is = value_in(after, label);
      const Text was_told = value_in(masked_before, label);
      const Text is_told = value_in(masked_after, label);
      const bool secret = was != was_told || is != is_told;
      // A sentence that ends in a secret may differ in its open part.
      if (secret && was_told && is_told && was_told != is_told)
        return note(prefix + label, was_told, is_told);
      note(prefix + label, was, is, secret);
    };
    for (const Fact& fact : before) note_fact(fact.label);
    for (const Fact& fact : after) {
      if (!value_in(before, fact.label)) note_fact(fact.label);
    }
  }

  void compare_code(const std::string& name) {
    const SecretCode* before = before_.memory.codes.find(name);
    const SecretCode* after = after_.memory.codes.find(name);
    const auto value = [](const SecretCode* code) {
      return code != nullptr ? Text(to_hex(code->value)) : Text();
    };
    if (!has_noted(name)) note(name, value(before), value(after), true);
    if (before == nullptr || after == nullptr) return;
    if (!has_noted(name + "_enabled"))
      note(name + "_enabled", flag_text(before->enabled), flag_text(after->enabled));
    if (!has_noted(name + "_level"))
      note(name + ": level", std::to_string(before->level), std::to_string(after->level));
    note(name + ": most tries", std::to_string(before->max_tries),
         std::to_string(after->max_tries));
    note_facts(name + ": ", attributes_of(before->attributes), attributes_of(after->attributes));
  }

  /// A value that no setting speaks of may be anything, and so counts as a secret.
  void compare_value(const std::string& name) {
    const auto value = [&](const Side& side) {
      const Bytes* bytes = side.memory.values.find(name);
      return bytes != nullptr ? Text(to_hex(*bytes)) : Text();
    };
    if (!has_noted(name) && name != value_name::family)
      note(name, value(before_), value(after_), true);
  }

  void compare_file(const Path& path) {
    const File* old_file = before_.memory.files.find(path);
    const File* new_file = after_.memory.files.find(path);
    const FileView* before = file_in(before_.open, path);
    const FileView* after = file_in(after_.open, path);
    if (old_file != nullptr && new_file != nullptr && *old_file == *new_file &&
        before->decoded == after->decoded)
      return;
    const std::string title =
        title_of(path, new_file != nullptr ? *new_file : before_.memory.file(path));
    note(title, shape_of(before), shape_of(after));
    if (old_file == nullptr || new_file == nullptr) return;

    const std::string prefix = title + ": ";
    note(prefix + "file name", old_file->name, new_file->name);
    note(prefix + "active", flag_text(old_file->active), flag_text(new_file->active));
    const std::size_t noted = found_.size();
    note_facts(prefix, before->access, after->access);
    if (found_.size() == noted)
      note(prefix + "access", to_hex(old_file->access), to_hex(new_file->access));
    const std::size_t before_contents = found_.size();
    note_facts(prefix, before->decoded, after->decoded, file_in(before_.masked, path)->decoded,
               file_in(after_.masked, path)->decoded);
    const bool has_words = found_.size() > before_contents;
    compare_bytes(prefix, path);
    // A directory's words are made from its attributes.
    const bool may_hold_keys = old_file->is_directory() || new_file->is_directory();
    if (may_hold_keys && has_words) return;
    const Facts was = attributes_of(old_file->attributes);
    const Facts is = attributes_of(new_file->attributes);
    note_facts(prefix, was, is, may_hold_keys ? Facts() : was, may_hold_keys ? Facts() : is);
  }

  void compare_bytes(const std::string& prefix, const Path& path) {
    const File& before = before_.memory.file(path);
    const File& after = after_.memory.file(path);
    const auto in_hex = [](const File& file) { return Text(to_hex(file.content)); };
    if (!file_in(before_.masked, path)->content || !file_in(after_.masked, path)->content)
      return note(prefix + "content", in_hex(before), in_hex(after), true);
    const bool by_record = before.has_records() && before.record_length == after.record_length;
    const std::size_t step = by_record ? before.record_length : 16;
    for (std::size_t at = 0; at < std::min(before.content.size(), after.content.size());
         at += step) {
      const std::string number = std::to_string(at / step + 1);
      const Text was = piece_of(before.content, at, step);
      const Text is = piece_of(after.content, at, step);
      if (was == is || (by_record && has_noted(prefix + number))) continue;
      note(prefix + (by_record ? "record " + number : fmt::format("bytes from {:04X}", at)), was,
           is);
    }
  }

  static Facts attributes_of(const decltype(File::attributes)& attributes) {
    Facts facts;
    for (const auto& [name, value] : attributes) facts.push_back({name, to_hex(value)});
    return facts;
  }

  Side before_;
  Side after_;
  std::vector<Difference> found_;
};

}  // namespace

std::vector<Difference> compare_cards(const Memory& before, const Memory& after) {
  return Comparison(before, after).run();
}

}  // namespace softcard
