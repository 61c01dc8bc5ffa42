// Delivers secured packets to a card, and reads its receipts.
#pragma once

#include "profiles/catalog/templates.hpp"
#include "profiles/gsm/card/ota/packet.hpp"

namespace softcard {

/// The class of the card's toolkit commands. Throws Error if it has no toolkit.
std::uint8_t toolkit_class_of(const Memory& card);

/// The data of the ENVELOPEs in which a phone gives a card this command packet. Throws UsageError.
std::vector<Bytes> envelopes_for(ByteView packet);

struct Receipt {
  Bytes data;  // Empty if the card gives none.
  std::string words;
  bool has_failed = false;  // The card has refused the packet, or a command in it.
};

/// Gives what the card acknowledges the message with. Throws Error.
Bytes deliver_envelope(Card& card, std::uint8_t cla, ByteView envelope);

/// Of the packet with this header, by the card's keys. It leaves `data` empty.
Receipt read_receipt(const Memory& card, const std::optional<gsm::ota::Header>& header,
                     ByteView receipt);

/// Gives a receipt for each whole packet, and stops at the first that fails. The keys in `memory`
/// serve to read them. Throws Error.
std::vector<Receipt> deliver_packets(Card& card, const Memory& memory,
                                     const std::vector<Bytes>& envelopes);

}  // namespace softcard
