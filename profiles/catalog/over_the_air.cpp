#include "profiles/catalog/over_the_air.hpp"

#include <fmt/format.h>

#include "profiles/catalog/families.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/card/ota/packet.hpp"
#include "profiles/gsm/card/ota/reassembly.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard {
namespace {

namespace ota = gsm::ota;
namespace toolkit = gsm::toolkit;

/// Of an expanded script's response (TS 102 226 5.2.2).
bool shows_failure(ByteView response) {
  enum : std::uint8_t { answer = 0x23, chaining = 0x83, bad_format = 0x90, indefinite = 0xAF };
  if (response.size() < 4) return false;
  const TlvList objects = response[0] == indefinite
                              ? objects_in(response.subspan(2, response.size() - 4))
                              : objects_in(objects_in(response).find(response[0]));
  return std::ranges::any_of(objects, [](const Tlv& object) {
    return object.tag == bad_format || object.tag == chaining ||
           (object.tag == answer && status_of(object.value).is_error());
  });
}

void check_packets_are_whole(const std::vector<Bytes>& envelopes) {
  ota::Reassembly parts;
  std::size_t in_packets = 0;
  for (const Bytes& envelope : envelopes) {
    const std::optional<ota::Delivery> message = ota::Delivery::in_envelope(envelope);
    if (message && parts.add(*message)) in_packets += message->part.count;
  }
  if (in_packets == 0 || in_packets != envelopes.size())
    throw Error("these messages do not add up to whole packets, so none was delivered");
}

}  // namespace

std::uint8_t toolkit_class_of(const Memory& card) {
  const std::optional<std::uint8_t> cla = family_of(card).toolkit_class;
  if (!cla || gsm::phase_of(card) == gsm::Phase::one)
    throw Error("a " + card.text(value_name::made_from) +
                " card has no toolkit; only a SIM of phase 2+ or a USIM does");
  return *cla;
}

std::vector<Bytes> envelopes_for(ByteView packet) {
  // An SMS-DELIVER with a header, from 1234, for the SIM, in 8 bits and class 2, sent on 1 January
  // 2000.
  const Bytes deliver = from_hex("44 04812143 7F F6 00101000000000");
  const Bytes from_network_to_card = toolkit::object(toolkit::tag::devices, Bytes{0x83, 0x81});
  std::vector<Bytes> envelopes =
      ota::cut_into_messages(packet, 0x70, packet.empty() ? 0 : packet.back());
  if (envelopes.size() > ota::Reassembly::max_parts)
    throw UsageError("a packet has at most 32 messages, which is 4,286 bytes");
  for (Bytes& data : envelopes)
    data =
        tlv(toolkit::tag::sms_download,
            join(from_network_to_card, toolkit::object(toolkit::tag::tpdu, join(deliver, data))));
  return envelopes;
}

Bytes deliver_envelope(Card& card, std::uint8_t cla, ByteView envelope) {
  StatusWord status = status_of(card.transmit(make_apdu({cla, 0xC2, 0, 0}, envelope)));
  const auto fetch = [&](std::uint8_t size) {
    return card.transmit(Bytes{low_byte(cla == 0xA0 ? cla : 0), 0xC0, 0, 0, size});
  };
  if (status.value == 0x6200) status = status_of(fetch(0));
  const unsigned group = status.sw1();
  if (group == 0x90 || group == 0x91) return {};
  if (!status.announces_answer() && group != 0x6C && group != 0x9E)
    throw Error(fmt::format("the card answers {:04X} to the message", status.value));
  const Bytes answer = fetch(status.sw2());
  return answer.size() < 2 ? Bytes() : Bytes(answer.begin(), answer.end() - 2);
}

// TS 102 225 5.2
Receipt read_receipt(const Memory& card, const std::optional<ota::Header>& header,
                     ByteView receipt) {
  constexpr std::size_t unsecured_size = 16;
  constexpr std::array reasons{"",
                               "its checksum is wrong",
                               "its counter is too low",
                               "its counter is too high",
                               "the counter is blocked",
                               "it cannot be deciphered",
                               "its header does not suit the card's keys",
                               "",
                               "",
                               "its TAR is unknown",
                               "it has too little security"};
  if (!header) return {{}, "the card has dropped the packet, because its lengths are wrong", true};
  if (receipt.empty() && header->receipt() == ota::Receipt::always &&
      !header->wants_receipt_by_sms())
    return {
        {},
        "the card has dropped the packet without a receipt; its keys or its security do not suit",
        true};
  if (receipt.empty()) return {{}, "the card gives no receipt in its acknowledgement"};
  const std::optional<ota::KeySet> keys = ota::keys_for(card, *header);
  std::optional<ota::Content> content = ota::Content{ota::Status{receipt.back()}};
  if (receipt.size() != unsecured_size)
    content = keys ? ota::open_response(receipt, *header, *keys) : std::nullopt;
  if (!content) return {{}, "the receipt cannot be read", true};
  const auto status = static_cast<std::size_t>(content->status);
  if (status != 0)
    return {{},
            fmt::format("the card has refused the packet, because {}",
                        status < reasons.size() ? reasons.at(status) : "of an unknown fault"),
            true};
  const Bytes& data = content->data;
  if (data.size() < 3 || data[0] == 0xAB || data[0] == 0xAF)
    return {{},
            fmt::format("the card has {} the script, and answers {}",
                        shows_failure(data) ? "stopped at an error in" : "run", to_hex(data)),
            shows_failure(data)};
  const StatusWord last{word(data[1], data[2])};
  return {{},
          fmt::format("the card has run {} commands, and the last gave {:04X}, {}", data[0],
                      last.value, family_of(card).dialect.meaning(last)),
          last.is_error()};
}

std::vector<Receipt> deliver_packets(Card& card, const Memory& memory,
                                     const std::vector<Bytes>& envelopes) {
  const std::uint8_t cla = toolkit_class_of(memory);
  if (!ota::has_keys(memory))
    throw Error("the card takes no packets over the air; give it the settings kic1 and kid1");
  check_packets_are_whole(envelopes);
  std::vector<Receipt> receipts;
  ota::Reassembly parts;
  for (const Bytes& envelope : envelopes) {
    const Bytes answer = deliver_envelope(card, cla, envelope);
    const auto message = ota::Delivery::in_envelope(envelope);
    const std::optional<Bytes> packet = message ? parts.add(*message) : std::nullopt;
    if (!packet) continue;
    receipts.push_back(read_receipt(memory, ota::Header::parse(*packet), answer));
    receipts.back().data = answer;
    if (receipts.back().has_failed) break;
  }
  return receipts;
}

}  // namespace softcard
