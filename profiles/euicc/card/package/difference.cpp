#include "profiles/euicc/card/package/difference.hpp"

#include "card-core/bytes.hpp"
#include "card-core/image/entries.hpp"
#include "profiles/euicc/card/package/fields.hpp"

namespace softcard::euicc::package {
namespace {

using RowAttributes = decltype(File::attributes);

// A change has the row's key, and then each field that differs. With no field, the row goes.
namespace row_tag {
enum : std::uint8_t { file = 0xA0, code = 0xA1, value = 0xA2, attribute = 0xA7 };
}
namespace row_field {
constexpr Field path{0x80, "a path", 0, 2 * Path::max_depth};
constexpr Field key{0x80, "a name", 1, 255};
constexpr Field value{0x81, "a value"};
constexpr Field structure{0x82, "a structure", 1, 1};
constexpr Field name{0x83, "a file's name"};
constexpr Field active{0x84, "a state", 1, 1};
constexpr Field access{0x85, "the access bytes"};
constexpr Field record_length{0x86, "a record length", 1, 1};
constexpr Field max_tries{0x88, "the most tries", 1, 1};
constexpr Field tries_left{0x89, "the tries left", 1, 1};
constexpr Field level{0x8A, "a level", 1, 1};
}  // namespace row_field

/// A new row has every field, so that it is never taken for one that goes.
template <class Row>
class ChangeWriter {
 public:
  ChangeWriter(const Row* before, const Row& after) : before_(before), after_(after) {}

  template <class Member>
  ChangeWriter& add(const Field& field, Member Row::*member) {
    const Member& value = after_.*member;
    if (before_ != nullptr && before_->*member == value) return *this;
    if constexpr (std::is_scalar_v<Member>) {
      fields_.add_number(field.tag, static_cast<std::uint64_t>(value));
    } else {
      fields_.add(field.tag, Bytes(value.begin(), value.end()));
    }
    return *this;
  }

  Bytes with_attributes() {
    const RowAttributes none;
    const RowAttributes& before = before_ != nullptr ? before_->attributes : none;
    for (const auto& [name, value] : before) {
      if (!after_.attributes.contains(name)) fields_.add(row_tag::attribute, key_of(name));
    }
    for (const auto& [name, value] : after_.attributes) {
      if (before.contains(name) && before.at(name) == value) continue;
      fields_.add(row_tag::attribute, join(key_of(name), tlv(row_field::value.tag, value)));
    }
    return fields_.bytes();
  }

 private:
  static Bytes key_of(const std::string& name) { return tlv(row_field::key.tag, to_bytes(name)); }

  const Row* before_;
  const Row& after_;
  TlvBuilder fields_;
};

Bytes changed_fields(const File* before, const File& after) {
  return ChangeWriter(before, after)
      .add(row_field::value, &File::content)
      .add(row_field::structure, &File::structure)
      .add(row_field::name, &File::name)
      .add(row_field::active, &File::active)
      .add(row_field::access, &File::access)
      .add(row_field::record_length, &File::record_length)
      .with_attributes();
}

Bytes changed_fields(const SecretCode* before, const SecretCode& after) {
  return ChangeWriter(before, after)
      .add(row_field::value, &SecretCode::value)
      .add(row_field::active, &SecretCode::enabled)
      .add(row_field::max_tries, &SecretCode::max_tries)
      .add(row_field::tries_left, &SecretCode::tries_left)
      .add(row_field::level, &SecretCode::level)
      .with_attributes();
}

Bytes changed_fields(const Bytes* /*before*/, const Bytes& after) {
  return tlv(row_field::value.tag, after);
}

Bytes coded_row_key(const Path& path) {
  return tlv(row_field::path.tag, path.ids());
}

Bytes coded_row_key(const std::string& name) {
  return tlv(row_field::key.tag, to_bytes(name));
}

template <class Key, class Row>
void add_changes(TlvBuilder& changes, TlvTag tag, const Table<Key, Row>& installed,
                 const Table<Key, Row>& wanted) {
  for (const auto& [key, row] : installed) {
    if (wanted.find(key) == nullptr) changes.add(tag, coded_row_key(key));
  }
  for (const auto& [key, row] : wanted) {
    const Row* before = installed.find(key);
    if (before != nullptr && *before == row) continue;
    changes.add(tag, join(coded_row_key(key), changed_fields(before, row)));
  }
}

template <class Member>
void take_field(const Fields& change, const Field& field, Member& member) {
  const std::optional<ByteView> value = change.find(field);
  if (!value) return;
  if constexpr (std::is_scalar_v<Member>) {
    member = static_cast<Member>(value->front());
  } else {
    member.assign(value->begin(), value->end());
  }
}

void take_attributes(const Fields& change, RowAttributes& attributes) {
  for (const auto& [tag, bytes] : change) {
    if (tag != row_tag::attribute) continue;
    const Fields attribute(bytes, "an attribute");
    const std::string name = to_text(attribute.get(row_field::key));
    if (name.find('\0') != std::string::npos) fail(Status::bad_values, "a name has a zero in it");
    attributes.erase(name);
    if (const auto value = attribute.find(row_field::value)) attributes[name] = to_bytes(*value);
  }
}

void take_fields(const Fields& change, File& file) {
  take_field(change, row_field::value, file.content);
  take_field(change, row_field::structure, file.structure);
  take_field(change, row_field::name, file.name);
  take_field(change, row_field::active, file.active);
  take_field(change, row_field::access, file.access);
  take_field(change, row_field::record_length, file.record_length);
  take_attributes(change, file.attributes);
}

void take_fields(const Fields& change, SecretCode& code) {
  take_field(change, row_field::value, code.value);
  take_field(change, row_field::active, code.enabled);
  take_field(change, row_field::max_tries, code.max_tries);
  take_field(change, row_field::tries_left, code.tries_left);
  take_field(change, row_field::level, code.level);
  take_attributes(change, code.attributes);
}

void take_fields(const Fields& change, Bytes& value) {
  take_field(change, row_field::value, value);
}

template <class Key, class Row>
void apply_change(Table<Key, Row>& table, const Key& key, const Fields& change) {
  if (change.size() == 1) return table.erase(key);
  if (table.find(key) == nullptr) table.put(key, Row());
  take_fields(change, table.edit(key));
}

void check_result(const Memory& memory) try {
  check_storable(memory);
} catch (const Error& failure) {
  fail(Status::bad_values, failure.what());
}

}  // namespace

const Bytes& difference_issuer() {
  static const Bytes oid = from_hex("698185CAEED3ABCBDA96CFA6B2EF88A5BB8E8D31");
  return oid;
}

Bytes encode_difference(const Memory& installed, const Memory& wanted) {
  TlvBuilder changes;
  add_changes(changes, row_tag::file, installed.files, wanted.files);
  add_changes(changes, row_tag::code, installed.codes, wanted.codes);
  add_changes(changes, row_tag::value, installed.values, wanted.values);
  return changes.bytes();
}

void apply_difference(Memory& memory, ByteView difference) {
  for (const auto& [tag, bytes] : Fields(difference, "softcard's own element")) {
    const Fields change(bytes, "a change");
    if (tag == row_tag::file) {
      apply_change(memory.files, Path().descendant(change.get(row_field::path)), change);
    } else if (tag == row_tag::code) {
      apply_change(memory.codes, to_text(change.get(row_field::key)), change);
    } else if (tag == row_tag::value) {
      apply_change(memory.values, to_text(change.get(row_field::key)), change);
    } else {
      fail(Status::invalid_parameter, "softcard's own element needs a newer softcard");
    }
  }
  check_result(memory);
}

}  // namespace softcard::euicc::package
