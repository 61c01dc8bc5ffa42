#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/certificates.hpp"
#include "profiles/cardos/host/pkcs15/directory.hpp"
#include "profiles/cardos/host/pkcs15/pkcs15.hpp"

namespace softcard::cardos::pkcs15 {
namespace {

/// 6.2, by the tags A0 to A8.
constexpr std::array<const char*, 9> object_kinds{
    "private key",         "public key",         "trusted public key", "secret key", "certificate",
    "trusted certificate", "useful certificate", "data object",        "PIN"};

using Decoded = std::map<Path, Facts>;

Fact fact_of(const char* kind, const Entry& entry) {
  Fact fact{entry.id.empty() ? kind : fmt::format("{} {}", kind, to_hex(entry.id)), entry.label};
  const auto add = [&](const std::string& part) {
    fact.value += (fact.value.empty() ? "" : "; ") + part;
  };
  if (entry.key_bits != 0) add(fmt::format("{} bits", entry.key_bits));
  if (entry.key_reference.value_or(0) != 0)
    add(fmt::format("object {:02X}", entry.key_reference.value_or(0)));
  if (entry.path) add("in " + entry.path->text());
  return fact;
}

void decode_directories(Decoded& decoded, const Memory& memory, const Path& path) {
  for (const Tlv& item : TlvList::parse_padded(memory.file(path).content).value_or(TlvList())) {
    const std::optional<Path> place = path_in(objects_in(item.value).find(der::sequence));
    if (item.tag < 0xA0 || item.tag >= 0xA0 + object_kinds.size() || !place) continue;
    const char* kind = object_kinds.at(item.tag - 0xA0);
    decoded[path].push_back({fmt::format("{}s", kind), place->text()});
    const File* directory = memory.files.find(*place);
    if (directory == nullptr) continue;
    for (const Entry& entry : entries_in(directory->content))
      decoded[*place].push_back(fact_of(kind, entry));
  }
}

/// Of the first object in the file, each part that has one of these tags.
Facts parts_of(const File& file, std::uint8_t outer,
               const std::map<std::uint8_t, const char*>& labels) {
  Facts facts;
  for (const Tlv& part :
       objects_in(TlvList::parse_padded(file.content).value_or(TlvList()).find(outer))) {
    const bool is_text = part.tag == der::text || part.tag == der::label || part.tag == 0x50;
    if (labels.contains(part.tag))
      facts.push_back({labels.at(part.tag), is_text ? to_text(part.value) : to_hex(part.value)});
  }
  return facts;
}

}  // namespace

void decode_files(CardView& view, const Memory& memory) {
  Decoded decoded;
  for (const auto& [path, file] : memory.files) {
    if (const auto certificate = crypto::Certificate::parse(file.content)) {
      decoded[path] = {{"subject", certificate->subject},
                       {"issuer", certificate->issuer},
                       {"valid until", certificate->valid_until},
                       {"key", certificate->key}};
    } else if (path == Path{0x2F00}) {
      decoded[path] =
          parts_of(file, 0x61, {{0x4F, "application"}, {0x50, "label"}, {0x51, "path"}});
    } else if (path.id() == token_info) {
      decoded[path] =
          parts_of(file, der::sequence,
                   {{der::octets, "serial"}, {der::text, "maker"}, {der::label, "label"}});
    } else if (path.id() == object_directory) {
      decode_directories(decoded, memory, path);
    }
  }
  for (FileView& shown : view.files) {
    for (const Fact& fact : decoded[shown.path]) shown.decoded.push_back(fact);
  }
}

}  // namespace softcard::cardos::pkcs15
