#pragma once

#include "profiles/euicc/card/profiles.hpp"
#include "profiles/euicc/card/protocol/certificates.hpp"
#include "profiles/euicc/card/protocol/protection.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/uicc/card/session.hpp"

namespace softcard::euicc {

/// How far a bound profile package has come. Nothing of it is in the memory before its end.
struct Loading {
  std::size_t left_in_package = 0;
  TlvTag sequence = 0;  // This is the last of A0 to A3 that has begun.
  std::size_t left_in_sequence = 0;
  BppCommand command = BppCommand::initialise_secure_channel;
  std::optional<Protection> protection;
  Bytes plain;  // This is what the sequence's segments have brought so far.
  Profile profile;
};

/// What PrepareDownload has settled.
struct Binding {
  EcKey dp_key;
  EcKey one_time_key;
};

/// This is an RSP session, from the server's authentication on.
struct Transaction {
  Bytes id;
  std::string server_address;
  Bytes server_oid;
  bool is_with_smdp = false;  // An SM-DS has nothing to download.
  Bytes euicc_signature1;
  std::optional<Binding> binding;
  std::optional<Loading> loading;
};

/// This proactive command tells the terminal of a switch.
struct Refresh {
  std::uint8_t qualifier = 0;
  bool is_fetched = false;
};

struct Session {
  uicc::Session profile;  // A switch starts this anew.

  // These belong to no channel, since some LPAs open a new one for each function.
  Bytes challenge;
  std::optional<Transaction> transaction;
  std::optional<Refresh> refresh;

  void end_transaction() {
    challenge.clear();
    transaction.reset();
  }
};

}  // namespace softcard::euicc
