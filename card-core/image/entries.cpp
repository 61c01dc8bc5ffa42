#include "card-core/image/entries.hpp"

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using Attributes = decltype(File::attributes);

constexpr std::string_view file_prefix = "file/";
constexpr std::string_view code_prefix = "code/";
constexpr std::string_view value_prefix = "value/";

// A part's entries are values to the format, so every release can read and copy the image.
constexpr std::string_view part_prefix = "value/part/";

namespace file_tag {
enum : std::uint8_t { structure = 1, name, active, access, record_length, content };
}
namespace code_tag {
enum : std::uint8_t { value = 1, max_tries, tries_left, enabled, level };
}
constexpr std::uint8_t attribute_tag = 0x20;

/// An attribute is its name, a zero, and its value.
void add_attributes(TlvBuilder& fields, const Attributes& attributes) {
  for (const auto& [key, value] : attributes)
    fields.add(attribute_tag, join(to_bytes(key), Bytes{0}, value));
}

Bytes encode(const File& file) {
  TlvBuilder fields;
  fields.add_number(file_tag::structure, static_cast<std::size_t>(file.structure));
  fields.add(file_tag::name, to_bytes(file.name));
  fields.add_number(file_tag::active, file.active ? 1 : 0);
  fields.add(file_tag::access, file.access);
  fields.add_number(file_tag::record_length, file.record_length, 2);
  fields.add(file_tag::content, file.content);
  add_attributes(fields, file.attributes);
  return fields.bytes();
}

Bytes encode(const SecretCode& code) {
  TlvBuilder fields;
  fields.add(code_tag::value, code.value);
  fields.add_number(code_tag::max_tries, code.max_tries);
  fields.add_number(code_tag::tries_left, code.tries_left);
  fields.add_number(code_tag::enabled, code.enabled ? 1 : 0);
  fields.add_number(code_tag::level, code.level);
  add_attributes(fields, code.attributes);
  return fields.bytes();
}

Bytes encode(const Bytes& value) {
  return value;
}

std::string entry_name(std::string_view prefix, const std::string& key) {
  return std::string(prefix) + key;
}

std::string entry_name(std::string_view prefix, const Path& key) {
  return entry_name(prefix, key.text());
}

template <class Visitor>
void for_each_table(const Memory& memory, Visitor visit) {
  visit(file_prefix, memory.files);
  visit(code_prefix, memory.codes);
  visit(value_prefix, memory.values);
  for (const auto& [name, part] : memory.parts) {
    const std::string start = entry_name(part_prefix, name) + '/';
    visit(start + std::string(file_prefix), part.files);
    visit(start + std::string(code_prefix), part.codes);
    visit(start + std::string(value_prefix), part.values);
  }
}

enum class Side { before, after };

Changes changes(const Memory& memory, Side side) {
  Changes found;
  for_each_table(memory, [&](std::string_view prefix, const auto& table) {
    for (const auto& [key, original] : table.originals()) {
      const auto* before = original ? &*original : nullptr;
      const auto* after = table.find(key);
      const bool is_same = before && after ? *before == *after : before == after;
      if (is_same) continue;
      const auto* row = side == Side::before ? before : after;
      found[entry_name(prefix, key)] = row ? std::optional(encode(*row)) : std::nullopt;
    }
  });
  return found;
}

class Fields {
 public:
  explicit Fields(ByteView encoded) : list_(objects_in(encoded, TlvForm::one_byte_tags)) {}

  Bytes bytes(std::uint8_t tag) const {
    const auto value = list_.find(tag);
    if (!value) throw Error("a field is missing");
    return to_bytes(*value);
  }

  std::uint8_t byte(std::uint8_t tag) const { return low_byte(to_number(bytes(tag))); }

  Attributes attributes() const {
    Attributes found;
    for (const auto& [tag, value] : list_) {
      if (tag != attribute_tag) continue;
      const auto end_of_key = std::ranges::find(value, 0);
      if (end_of_key == value.end()) throw Error("an attribute has no name");
      found[{value.begin(), end_of_key}] = {end_of_key + 1, value.end()};
    }
    return found;
  }

 private:
  TlvList list_;
};

File decode_file(const Fields& fields) {
  return {.structure = static_cast<Structure>(fields.byte(file_tag::structure)),
          .name = to_text(fields.bytes(file_tag::name)),
          .active = fields.byte(file_tag::active) != 0,
          .access = fields.bytes(file_tag::access),
          .record_length = to_number(fields.bytes(file_tag::record_length)),
          .content = fields.bytes(file_tag::content),
          .attributes = fields.attributes()};
}

void check_file(const Memory& memory, const Path& path, const File& file) {
  if (file.structure > Structure::ber_tlv) throw Error("the file's structure is unknown");
  const bool fixed_records =
      file.structure == Structure::linear_fixed || file.structure == Structure::cyclic;
  const bool has_whole_records =
      !file.has_records() || file.content.size() % file.record_length == 0;
  if (fixed_records != file.has_records() || !has_whole_records)
    throw Error("the file's records do not fit its size");
  const File* parent = memory.files.find(path.parent());
  if (parent == nullptr || !parent->is_directory()) throw Error("the file is in no directory");
  if (path.depth() > Path::max_depth) throw Error("the file lies too deep");
}

SecretCode decode_code(const Fields& fields) {
  return {.value = fields.bytes(code_tag::value),
          .max_tries = fields.byte(code_tag::max_tries),
          .tries_left = fields.byte(code_tag::tries_left),
          .enabled = fields.byte(code_tag::enabled) != 0,
          .level = fields.byte(code_tag::level),
          .attributes = fields.attributes()};
}

// Entries arrive in the order of their names, which has a directory before its files.
void add_row(Memory& memory, const std::string& name, const Bytes& value) {
  if (name.starts_with(file_prefix)) {
    const Path path = Path::parse(name.substr(file_prefix.size()));
    memory.files.put(path, decode_file(Fields(value)));
    check_file(memory, path, memory.files.at(path));
  } else if (name.starts_with(code_prefix)) {
    memory.codes.put(name.substr(code_prefix.size()), decode_code(Fields(value)));
  } else if (name.starts_with(value_prefix)) {
    memory.values.put(name.substr(value_prefix.size()), value);
  } else {
    throw Error("its kind is unknown");
  }
}

bool is_row_name(std::string_view name) {
  return name.starts_with(file_prefix) || name.starts_with(code_prefix) ||
         name.starts_with(value_prefix);
}

void add_entry(Memory& memory, const std::string& name, const Bytes& value) {
  const std::size_t slash = name.find('/', part_prefix.size());
  const bool is_in_part = name.starts_with(part_prefix) && slash != std::string::npos &&
                          is_row_name(std::string_view(name).substr(slash + 1));
  if (!is_in_part) return add_row(memory, name, value);
  const std::string part = name.substr(part_prefix.size(), slash - part_prefix.size());
  add_row(memory.parts[part], name.substr(slash + 1), value);
}

}  // namespace

Entries to_entries(const Memory& memory) {
  Entries entries;
  for_each_table(memory, [&](std::string_view prefix, const auto& table) {
    for (const auto& [key, row] : table) entries[entry_name(prefix, key)] = encode(row);
  });
  return entries;
}

Memory from_entries(const Entries& entries) {
  Memory memory;
  for (const auto& [name, value] : entries) {
    try {
      add_entry(memory, name, value);
    } catch (const Error& failure) {
      throw Error("in entry " + name + ", " + failure.what());
    }
  }
  memory.keep_changes();
  return memory;
}

bool is_name_for_parts(const std::string& value) {
  return entry_name(value_prefix, value).starts_with(part_prefix);
}

void check_storable(const Memory& memory) {
  for (const auto& [path, file] : memory.files) {
    try {
      check_file(memory, path, file);
    } catch (const Error& failure) {
      throw Error(path.text() + ": " + failure.what());
    }
  }
  for (const auto& [name, value] : memory.values) {
    if (is_name_for_parts(name)) throw Error("a value's name must not start with part/");
  }
}

Changes changes_made(const Memory& memory) {
  return changes(memory, Side::after);
}

Changes changes_to_undo(const Memory& memory) {
  return changes(memory, Side::before);
}

}  // namespace softcard
