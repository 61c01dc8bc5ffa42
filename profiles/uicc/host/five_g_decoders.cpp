#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bit_table.hpp"
#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/suci.hpp"
#include "profiles/uicc/host/five_g.hpp"

namespace softcard::uicc {
namespace {

// TS 31.102 4.4.11.2
Facts decode_registration(ByteView content) {
  constexpr std::array states{"updated", "not updated", "roaming not allowed"};
  const ByteView guti = content.first(13);
  const std::size_t state = content[19] & 7;
  return {{"5G-GUTI", all_equal(guti, 0xFF) ? "none" : to_hex(guti)},
          {"network", gsm::decode_plmn(content.subspan(13)).value_or("none")},
          {"area", to_hex(content.subspan(16, 3))},
          {"status", state < states.size() ? states.at(state) : "reserved"}};
}

Facts decode_concealment(ByteView content) {
  constexpr std::array schemes{"null", "profile A", "profile B"};
  const Concealment how = Concealment::parse(content);
  Facts facts{{"scheme", schemes.at(how.scheme)}};
  if (!how.key.empty()) facts.push_back({fmt::format("key {}", how.key_id), to_hex(how.key)});
  return facts;
}

/// A kind, and then a name, an IPv4 or an IPv6 address.
std::string proxy_text(ByteView value) {
  if (value[0] == 1) return fmt::format("{}", fmt::join(value.subspan(1), "."));
  return value[0] == 0 ? to_text(value.subspan(1)) : to_hex(value.subspan(1));
}

Facts decode_isim_file(const File& file, FileId id) {
  static const std::map<FileId, const char*> labels{{0x6F02, "private identity"},
                                                    {0x6F03, "domain"},
                                                    {0x6F04, "public identity"},
                                                    {0x6F09, "proxy"}};
  Facts facts;
  for (std::size_t number = 1;
       labels.contains(id) && number <= std::max<std::size_t>(file.record_count(), 1); ++number) {
    const ByteView unit = file.record_count() > 0 ? file.record(number) : ByteView(file.content);
    const ByteView value =
        TlvList::parse_padded(unit).value_or(TlvList()).find(0x80).value_or(ByteView());
    if (value.empty()) continue;
    facts.push_back(
        {file.has_records() ? fmt::format("{} {}", labels.at(id), number) : labels.at(id),
         id == 0x6F09 ? proxy_text(value) : to_text(value)});
  }
  const std::vector<unsigned> services =
      numbers_of_set_bits(id == 0x6F07 ? ByteView(file.content) : ByteView());
  if (!services.empty())
    facts.push_back({"services", fmt::format("{}", fmt::join(services, ", "))});
  return facts;
}

}  // namespace

Facts decode_five_g_file(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  if (is_isim(memory.file(path.parent()))) return decode_isim_file(file, path.id());
  if (path == below(path::usim, suci_for_card) || path == below(path::usim, suci_for_terminal))
    return decode_concealment(file.content);
  if (path == below(path::usim, routing_indicator_file))
    return {{"routing indicator", gsm::decode_bcd(padded(file.content, 2, 0xFF))}};
  const bool is_registration =
      path.parent() == path::usim.child(0x5FC0) && (path.id() == 0x4F01 || path.id() == 0x4F02);
  return is_registration && file.content.size() >= 20 ? decode_registration(file.content) : Facts();
}

}  // namespace softcard::uicc
