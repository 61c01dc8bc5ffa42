// What an SM-DP+ holds out to cards, and what becomes of it.
#pragma once

#include "profiles/euicc/card/protocol/metadata.hpp"

namespace softcard::euicc::server {

/// These count from 1.
using OfferId = std::size_t;

struct Offer {
  Bytes package;
  Metadata metadata;
  std::string matching_id;  // An empty one is for a card that comes without an activation code.
  std::optional<std::string> confirmation_code;
};

/// Gives a matching id that nobody can guess.
std::string new_matching_id();

/// Throws UsageError for a matching id or a confirmation code that an LPA could not give.
void check_offer(const Offer& offer);

/// Gives the text of the QR code that an LPA takes (4.1).
std::string activation_code(const std::string& address, const Offer& offer);

/// Gives what an LPA sends in place of the confirmation code (3.1.3).
Bytes hash_confirmation_code(const std::string& code, ByteView transaction_id);

struct Event {
  enum class Kind {
    downloaded,  // An LPA has got the bound package.
    refused,     // The server has refused a request.

    // The card has signed these.
    installed,
    failed,
    enabled,
    disabled,
    deleted,
    cancelled,
  };

  Kind kind = Kind::refused;

  // Each of these is empty where it is not known.
  std::optional<OfferId> offer;
  std::string iccid;
  std::string eid;
  std::string reason;
};

std::string_view name_of(Event::Kind kind);

}  // namespace softcard::euicc::server
