// The operator's side of secured packets.
#pragma once

#include "profiles/catalog/templates.hpp"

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

/// Gives a receipt for each whole packet, and stops at the first that fails. The keys in `memory`
/// serve to read them. Throws Error.
std::vector<Receipt> deliver_packets(Card& card, const Memory& memory,
                                     const std::vector<Bytes>& envelopes);

/// A script of the packets that take `card` to the description. Without a card, it starts from the
/// description's template with the same keys. Throws Error.
std::string ota_script(const Node& description, const Settings& settings,
                       const std::optional<Memory>& card);

}  // namespace softcard
