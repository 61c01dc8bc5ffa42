#include "profiles/cardos/card/model/fci.hpp"

#include "profiles/cardos/card/model/objects.hpp"

namespace softcard::cardos {
namespace {

constexpr std::uint8_t data_coding = 0x21;

/// V4.3B's template in the terms of M4.01's. What is wrong with it stays wrong.
Bytes fci_for(const TlvList& fcp) {
  constexpr std::uint8_t shareable = 0x40;
  const auto given = [&](std::uint8_t wanted) {
    return to_bytes(fcp.find(wanted).value_or(ByteView()));
  };
  Bytes type = given(tag::type);
  if (!type.empty()) type[0] &= low_byte(~unsigned{shareable});
  const bool has_fixed_records = type.size() == 5;
  Bytes size = given(fcp.find(tag::ef_size) ? tag::ef_size : tag::size);
  if (size.empty() && has_fixed_records) size = from_number(std::size_t{type[3]} * type[4], 2);
  if (type.size() == 1 || has_fixed_records)
    type = {type[0], data_coding, low_byte(has_fixed_records ? type[3] : 0)};
  Bytes access = given(tag::access);
  if (access.size() == ac::count + 1) access.pop_back();  // FORMAT has a tenth, of unknown meaning.

  Bytes items = join(simple_tlv(tag::size, size), simple_tlv(tag::type, type),
                     simple_tlv(tag::id, given(tag::id)),
                     simple_tlv(tag::status, join(padded(given(tag::status), 1, 0), size)));
  if (fcp.find(tag::access)) append(items, simple_tlv(tag::access, access));
  if (fcp.find(tag::sm)) append(items, simple_tlv(tag::sm, given(tag::sm)));
  return items.size() <= 0xFF ? simple_tlv(tag::fci, items) : Bytes();
}

Result<TlvList> items_of(ByteView whole, std::uint8_t outer_tag = tag::fci) {
  const auto outer = TlvList::parse_simple(whole);
  if (!outer) return sw::broken_tlv;
  const auto inside = outer->find(outer_tag);
  if (outer->size() != 1 || !inside) return sw::invalid_data;
  const auto items = TlvList::parse_simple(*inside);
  return items ? Result(*items) : sw::broken_tlv;
}

/// Empty unless the item is there with this size.
ByteView item(const TlvList& items, std::uint8_t wanted, std::size_t size) {
  const ByteView value = items.find(wanted).value_or(ByteView());
  return value.size() == size ? value : ByteView();
}

Result<NewFile> complete(NewFile made, const TlvList& items) {
  // To give an EF a new size, OpenSC repeats what SELECT has said, where this item is shorter.
  const bool is_short = !made.file.is_directory() && !item(items, tag::status, 1).empty();
  const ByteView status = item(items, tag::status, is_short ? 1 : 3);
  if (status.empty() || (status[0] & flag::terminated) != 0 || !items.find(tag::access))
    return sw::invalid_data;
  set_flags(made.file, status[0]);
  if (made.file.is_directory())
    made.file.attributes[attribute::capacity] = to_bytes(status.last(2));
  if (const Refusal refusal = apply_definitions(items, made.file)) return *refusal;
  return made;
}

std::optional<File> file_of_type(std::uint8_t type) {
  for (const Structure structure :
       {Structure::directory, Structure::transparent, Structure::linear_fixed, Structure::cyclic,
        Structure::linear_tlv}) {
    File file{.structure = structure};
    if (type_of(file) == type) return file;
    file.attributes[attribute::code] = {};
    if (type_of(file) == type) return file;
  }
  return std::nullopt;
}

Bytes status_of(const File& file) {
  return join(Bytes{flags_of(file)}, from_number(file.is_directory() ? capacity_of(file) : 0, 2));
}

Result<NewFile> parse_fcp(ByteView whole, Result<NewFile> (*parse)(ByteView, bool)) {
  constexpr std::size_t longest_name = 16;
  Result<TlvList> items = items_of(whole, tag::fcp);
  if (!items) return items.status();
  Result<NewFile> made = parse(fci_for(*items), false);
  const std::optional<ByteView> name = items->find(tag::df_name);
  if (!made || !name) return made;
  if (!made->file.is_directory() || name->empty() || name->size() > longest_name)
    return sw::invalid_data;
  made->file.attributes[attribute::df_name] = to_bytes(*name);
  return free_body(made->file) >= 0 ? made : sw::no_room;
}

}  // namespace

Result<NewFile> parse_fci(ByteView whole, bool takes_fcp) {
  if (takes_fcp && starts_with(whole, Bytes{tag::fcp})) return parse_fcp(whole, parse_fci);
  Result<TlvList> items = items_of(whole);
  if (!items) return items.status();
  const ByteView size = item(*items, tag::size, 2);
  const Bytes as_selected{type_of({.structure = Structure::transparent}), data_coding};
  const ByteView type =
      item(*items, tag::type, starts_with(item(*items, tag::type, 2), as_selected) ? 2 : 3);
  const ByteView id = item(*items, tag::id, 2);
  std::optional<File> file = type.empty() ? std::nullopt : file_of_type(type[0]);
  if (size.empty() || id.empty() || !file) return sw::invalid_data;

  if (file->structure == Structure::transparent) file->content.resize(to_number(size));
  if (file->structure == Structure::linear_fixed || file->structure == Structure::cyclic) {
    if (type[2] == 0) return sw::invalid_data;
    file->record_length = type[2];
  }
  if (is_record_file(*file)) file->attributes[attribute::capacity] = to_bytes(size);
  return complete({word(id[0], id[1]), std::move(*file)}, *items);
}

Result<NewFile> parse_master_fci(ByteView whole, bool takes_fcp) {
  if (takes_fcp && starts_with(whole, Bytes{tag::fcp})) return parse_fcp(whole, parse_master_fci);
  Result<TlvList> items = items_of(whole);
  return items ? complete({.file = {.name = "MF"}}, *items) : items.status();
}

Bytes creation_fci(const Path& path, const File& file) {
  Bytes items;
  if (!path.is_root()) {
    items =
        join(simple_tlv(tag::size, from_number(capacity_of(file), 2)),
             simple_tlv(tag::type, Bytes{type_of(file), data_coding, low_byte(file.record_length)}),
             simple_tlv(tag::id, from_number(path.id(), 2)));
  }
  append(items,
         join(simple_tlv(tag::status, status_of(file)), simple_tlv(tag::access, file.access)));
  if (const ByteView keys = file.attribute(attribute::sm); !keys.empty())
    append(items, simple_tlv(tag::sm, keys));
  return simple_tlv(tag::fci, items);
}

Refusal apply_definitions(const TlvList& items, File& file) {
  if (const auto rights = items.find(tag::access)) {
    if (rights->size() > ac::count) return sw::invalid_data;
    file.access = padded(*rights, ac::count, never);
  }
  if (const auto keys = items.find(tag::sm)) {
    if (keys->size() > sm::count) return sw::invalid_data;
    file.attributes.erase(attribute::sm);
    if (!all_equal(*keys, SmKeys::no_sm))
      file.attributes[attribute::sm] = padded(*keys, sm::count, SmKeys::no_sm);
  }
  return std::nullopt;
}

Bytes selection_fci(const Memory& memory, const Path& path) {
  constexpr std::size_t longest_tlv_record = 0xFE;
  const File& file = memory.file(path);
  Bytes type{type_of(file), data_coding};
  if (file.structure != Structure::transparent) {
    append(type, from_number(file.has_records() ? file.record_length : longest_tlv_record, 2));
    append(type,
           from_number(file.is_directory() ? object_count(file) : records_of(file).size(), 2));
  }
  // In one buffer, since clients select before nearly every command.
  Bytes fci{tag::fci, 0};
  fci.reserve(128);
  const auto add = [&fci](std::uint8_t item_tag, ByteView value, std::size_t least = 0) {
    fci.insert(fci.end(), {item_tag, low_byte(std::max(value.size(), least))});
    append(fci, value);
    fci.insert(fci.end(), least - std::min(least, value.size()), SmKeys::no_sm);
  };
  const auto two_bytes = [](std::size_t number) {
    return std::array{low_byte(number >> 8), low_byte(number)};
  };
  add(tag::size, two_bytes(file.is_directory() ? largest_free_block(memory) : capacity_of(file)));
  add(tag::type, type);
  add(tag::id, two_bytes(path.id()));
  if (const ByteView name = file.attribute(attribute::df_name); !name.empty())
    add(tag::df_name, name);
  add(tag::status, file.is_directory() ? status_of(file) : Bytes{flags_of(file)});
  add(tag::access, file.access);
  add(tag::sm, file.attribute(attribute::sm), sm::count);
  fci[1] = low_byte(fci.size() - 2);
  return fci;
}

}  // namespace softcard::cardos
