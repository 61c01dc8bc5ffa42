#include "profiles/uicc/card/suci.hpp"

#include "card-core/bit_table.hpp"
#include "card-core/bytes.hpp"
#include "card-core/crypto/ecies.hpp"
#include "card-core/tlv.hpp"
#include "profiles/gsm/card/codings/identities.hpp"

namespace softcard::uicc {
namespace {

enum : std::uint8_t { scheme_list = 0xA0, key_list = 0xA1, key_id_tag = 0x80, key_tag = 0x81 };

ByteView content_at(const Memory& memory, const Path& path) {
  return memory.files.find(path) != nullptr ? ByteView(memory.file(memory.resolved(path)).content)
                                            : ByteView();
}

}  // namespace

Concealment Concealment::parse(ByteView content) {
  const TlvList lists = TlvList::parse_padded(content).value_or(TlvList());
  std::vector<Concealment> keys;
  for (const Tlv& item : objects_in(lists.find(key_list))) {
    if (item.tag == key_id_tag && item.value.size() == 1) keys.push_back({.key_id = item.value[0]});
    if (item.tag == key_tag && !keys.empty()) keys.back().key = to_bytes(item.value);
  }
  for (ByteView pairs = lists.find(scheme_list).value_or(ByteView());
       pairs.size() >= 2 && pairs[0] != 0; pairs = pairs.subspan(2)) {
    if (pairs[0] <= 2 && pairs[1] >= 1 && pairs[1] <= keys.size())
      return {pairs[0], keys[pairs[1] - 1].key_id, keys[pairs[1] - 1].key};
  }
  return keys.empty() ? Concealment() : keys[0];
}

Bytes Concealment::encode() const {
  return join(tlv(scheme_list, Bytes{scheme, low_byte(scheme != 0 ? 1 : 0)}),
              key.empty() ? Bytes()
                          : tlv(key_list, join(tlv(key_id_tag, Bytes{key_id}), tlv(key_tag, key))));
}

std::optional<std::pair<std::string, std::string>> split_imsi(const Memory& memory,
                                                              const Path& application) {
  const ByteView stored = content_at(memory, application.child(0x6F07));
  const std::string imsi = stored.empty() ? "" : gsm::decode_imsi(stored).value_or("");
  const std::size_t network =
      low_nibble(padded(content_at(memory, application.child(0x6FAD)), 4, 0)[3]) == 3 ? 6 : 5;
  if (imsi.size() <= network) return std::nullopt;
  return std::pair(imsi.substr(0, network), imsi.substr(network));
}

std::optional<Bytes> make_suci(const Memory& memory, const Path& application, ByteView fresh_key) {
  constexpr std::uint8_t suci_of_an_imsi = 0x01;
  const auto imsi = split_imsi(memory, application);
  if (!imsi) return std::nullopt;
  const Concealment how = Concealment::parse(content_at(memory, below(application, suci_for_card)));
  std::optional<Bytes> output = gsm::encode_bcd(imsi->second);
  if (how.scheme != 0)
    output = crypto::conceal(crypto::EciesProfile{how.scheme}, how.key, fresh_key, *output);
  if (!output) return std::nullopt;
  Bytes routing = padded(content_at(memory, below(application, routing_indicator_file)), 2, 0xFF);
  if (routing[0] == 0xFF) routing[0] = 0xF0;
  return join(Bytes{suci_of_an_imsi}, gsm::encode_plmn(imsi->first), routing,
              Bytes{how.scheme, low_byte(how.scheme != 0 ? how.key_id : 0)}, *output);
}

bool has_service(const Memory& memory, const Path& application, unsigned number) {
  return has_bit(content_at(memory, application.child(0x6F38)), number - 1);
}

}  // namespace softcard::uicc
