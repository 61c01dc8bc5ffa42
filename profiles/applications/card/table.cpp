#include "profiles/applications/card/table.hpp"

#include "card-core/tlv.hpp"
#include "softcard/error.hpp"

namespace softcard::applications {
namespace {

// Images store these tags. docs/internals/image-format.md lists them.
namespace table_tag {
enum : TlvTag { table = 0x21, aid = 1, name, is_default, select, otherwise, row = 0x26 };
}  // namespace table_tag

namespace row_tag {
enum : TlvTag { on = 1, when, answer, then, name };
}  // namespace row_tag

constexpr std::size_t status_word_size = 2;

Bytes encode_row(const Row& row) {
  TlvBuilder fields;
  fields.add(row_tag::on, to_bytes(row.on.text()));
  fields.add_unless_empty(row_tag::when, to_bytes(row.when));
  for (const Bytes& answer : row.answers) fields.add(row_tag::answer, answer);
  fields.add_unless_empty(row_tag::then, to_bytes(row.then));
  fields.add_unless_empty(row_tag::name, to_bytes(row.name));
  return fields.wrapped_in(table_tag::row);
}

Bytes encode_table(const Table& table) {
  TlvBuilder fields;
  fields.add_unless_empty(table_tag::aid, table.aid);
  fields.add_unless_empty(table_tag::name, to_bytes(table.name));
  if (table.is_default) fields.add(table_tag::is_default, {});
  fields.add_unless_empty(table_tag::select, table.select);
  fields.add(table_tag::otherwise, table.otherwise);
  for (const Row& row : table.rows) fields.add_coded(encode_row(row));
  return fields.wrapped_in(table_tag::table);
}

ByteView field_in(const TlvList& fields, TlvTag tag) {
  return fields.find(tag).value_or(ByteView());
}

std::optional<Row> decode_row(const TlvList& fields) try {
  Row row{.on = Pattern(to_text(field_in(fields, row_tag::on))),
          .when = to_text(field_in(fields, row_tag::when)),
          .then = to_text(field_in(fields, row_tag::then)),
          .name = to_text(field_in(fields, row_tag::name))};
  for (const Tlv& field : fields) {
    if (field.tag == row_tag::answer && field.value.size() >= status_word_size)
      row.answers.push_back(to_bytes(field.value));
  }
  if (row.answers.empty()) return std::nullopt;
  return row;
} catch (const UsageError&) {
  return std::nullopt;
}

Table decode_table(const TlvList& fields) {
  Table table{.aid = to_bytes(field_in(fields, table_tag::aid)),
              .name = to_text(field_in(fields, table_tag::name)),
              .is_default = fields.find(table_tag::is_default).has_value(),
              .select = to_bytes(field_in(fields, table_tag::select))};
  const ByteView otherwise = field_in(fields, table_tag::otherwise);
  if (otherwise.size() >= status_word_size) table.otherwise = to_bytes(otherwise);
  for (const Tlv& field : fields) {
    if (field.tag != table_tag::row) continue;
    if (std::optional<Row> row = decode_row(objects_in(field.value)))
      table.rows.push_back(std::move(*row));
  }
  return table;
}

}  // namespace

std::string label_of(const Table& table) {
  if (!table.name.empty()) return table.name;
  return table.aid.empty() ? "default" : to_hex(table.aid);
}

Bytes encode_tables(const std::vector<Table>& tables) {
  Bytes value;
  for (const Table& table : tables) append(value, encode_table(table));
  return value;
}

std::vector<Table> decode_tables(ByteView value) {
  std::vector<Table> tables;
  for (const Tlv& object : objects_in(value)) {
    if (object.tag == table_tag::table) tables.push_back(decode_table(objects_in(object.value)));
  }
  return tables;
}

ByteView coded_tables_in(const Memory& memory) {
  const Bytes* value = memory.values.find(tables_value);
  return value != nullptr ? ByteView(*value) : ByteView();
}

}  // namespace softcard::applications
