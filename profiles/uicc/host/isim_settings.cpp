#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "card-core/tlv.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/suci.hpp"
#include "profiles/uicc/host/five_g.hpp"

namespace softcard::uicc {
namespace {

constexpr std::uint8_t identity_tag = 0x80;

struct Identity {
  const char* name;
  const char* help;
  FileId file;
  std::string (*usual)(const Memory& memory);
};

const File* file_of(const Memory& memory, FileId id, Path& place) {
  for (const auto* entry : memory.children(Path())) {
    place = entry->first.child(id);
    if (is_isim(entry->second)) return memory.files.find(place);
  }
  return nullptr;
}

std::string read_identity(const Memory& memory, FileId id) {
  Path place;
  const File* file = file_of(memory, id, place);
  return file != nullptr ? to_text(TlvList::parse_padded(file->first_unit())
                                       .value_or(TlvList())
                                       .find(identity_tag)
                                       .value_or(ByteView()))
                         : "";
}

void write_identity(Memory& memory, FileId id, std::string_view text) {
  Path place;
  const File* file = file_of(memory, id, place);
  if (file == nullptr && text.empty()) return;
  if (file == nullptr) throw UsageError(fmt::format("needs an ISIM with the file {:04X}", id));
  const Bytes coded = tlv(identity_tag, to_bytes(text));
  const std::size_t room = file->first_unit().size();
  if (coded.size() > room)
    throw UsageError(
        fmt::format("takes {} bytes, and the card has room for {}", coded.size(), room));
  memory.files.edit(place).write(0, padded(coded, room, 0xFF));
}

// TS 23.003 13.2 to 13.4
std::string usual_domain(const Memory& memory) {
  const auto imsi = split_imsi(memory, path::usim);
  return imsi ? fmt::format("ims.mnc{:0>3}.mcc{}.3gppnetwork.org", imsi->first.substr(3),
                            imsi->first.substr(0, 3))
              : "";
}

std::string usual_impi(const Memory& memory) {
  const auto imsi = split_imsi(memory, path::usim);
  return imsi ? imsi->first + imsi->second + '@' + read_identity(memory, 0x6F03) : "";
}

std::string usual_impu(const Memory& memory) {
  const std::string impi = read_identity(memory, 0x6F02);
  return impi.empty() ? "" : "sip:" + impi;
}

/// Each is made from the one before it.
constexpr std::array<Identity, 3> identities{
    {{"domain", "The ISIM's home domain, or auto for the one that follows from the IMSI", 0x6F03,
      usual_domain},
     {"impi", "Its private identity, or auto for IMSI@domain", 0x6F02, usual_impi},
     {"impu", "Its first public identity, or auto for sip: and the private one", 0x6F04,
      usual_impu}}};

}  // namespace

bool is_isim(const File& file) {
  return starts_with(file.attribute(attribute::aid), Bytes{0xA0, 0, 0, 0, 0x87, 0x10, 0x04});
}

void carry_isim_along(Setting& setting) {
  setting.write = [write = setting.write, name = setting.name](Memory& memory,
                                                               std::string_view text) {
    std::vector<const Identity*> followers;
    for (const Identity& identity : identities) {
      const std::string now = read_identity(memory, identity.file);
      if (identity.name != name && !now.empty() && now == identity.usual(memory))
        followers.push_back(&identity);
    }
    write(memory, text);
    for (const Identity* identity : followers) {
      const std::string usual = identity->usual(memory);
      if (usual != read_identity(memory, identity->file))
        write_identity(memory, identity->file, usual);
    }
  };
}

std::vector<Setting> isim_settings() {
  std::vector<Setting> all;
  for (const Identity& identity : identities) {
    all.push_back({.name = identity.name,
                   .help = identity.help,
                   .write =
                       [&identity](Memory& memory, std::string_view text) {
                         write_identity(
                             memory, identity.file,
                             is_word(text, "auto")
                                 ? identity.usual(memory)
                                 : std::string(is_word(text, none) ? "" : trimmed(text)));
                       },
                   .read =
                       [&identity](const Memory& memory) {
                         const std::string text = read_identity(memory, identity.file);
                         return text.empty() ? std::nullopt : std::optional(text);
                       },
                   .in_files = true});
    carry_isim_along(all.back());
  }
  return all;
}

}  // namespace softcard::uicc
