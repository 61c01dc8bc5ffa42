#include "profiles/cardos/host/pkcs15/directory.hpp"

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard::cardos::pkcs15 {
namespace {

/// 6.1.8: the common attributes, those of the class, and then those of the type.
Entry read_entry(const Tlv& item) {
  Entry entry{.encoded = tlv(item.tag, item.value)};
  const TlvList parts = objects_in(item.value);
  if (parts.size() < 2) return entry;
  entry.label = to_text(objects_in(parts.begin()[0].value).find(der::text).value_or(ByteView()));
  const TlvList of_class = objects_in(parts.begin()[1].value);
  entry.id = to_bytes(of_class.find(der::octets).value_or(ByteView()));
  if (const auto reference = of_class.find(der::integer); reference && !reference->empty())
    entry.key_reference = reference->back();
  const TlvList of_type =
      objects_in(objects_in(parts.find(der::type_attributes)).find(der::sequence));
  entry.path = path_in(of_type.find(der::sequence));
  const ByteView bits = of_type.find(der::integer).value_or(ByteView());
  if (bits.size() == 2) entry.key_bits = to_number(bits);
  return entry;
}

}  // namespace

Bytes der::unsigned_integer(ByteView number) {
  return tlv(der::integer, join(Bytes(number.empty() || number[0] >= 0x80 ? 1 : 0, 0), number));
}

std::vector<Entry> entries_in(ByteView directory) {
  std::vector<Entry> entries;
  for (const Tlv& item : TlvList::parse_padded(directory).value_or(TlvList()))
    entries.push_back(read_entry(item));
  return entries;
}

std::optional<Path> path_in(std::optional<ByteView> sequence) {
  const ByteView ids = objects_in(sequence).find(der::octets).value_or(ByteView());
  if (ids.size() % 2 != 0 || ids.size() > 2 * Path::max_depth ||
      !starts_with(ids, from_number(master_file_id, 2)))
    return std::nullopt;
  return Path().descendant(ids.subspan(2));
}

Bytes encoded_path(const Path& path) {
  return tlv(der::sequence, tlv(der::octets, path.all_ids()));
}

void put_entry(File& directory, ByteView entry) {
  const Bytes id = entries_in(entry).at(0).id;
  Bytes content = to_bytes(entry);
  for (const Entry& other : entries_in(directory.content)) {
    if (other.id != id) append(content, other.encoded);
  }
  if (content.size() > directory.content.size())
    throw UsageError("has no room in the token's directory");
  directory.content = padded(content, directory.content.size(), 0);
}

}  // namespace softcard::cardos::pkcs15
