#pragma once

#include <functional>
#include <optional>

#include "profiles/euicc/server/isdr_client.hpp"
#include "profiles/euicc/server/smdp.hpp"

namespace softcard::euicc::server {

/// Nobody can listen on port 0. So a result that a killed download leaves reaches no server, and
/// the next download knows it for one of its own.
inline constexpr const char* nobodys_address = "127.0.0.1:0";

/// The stages of a download, between a card and a server that lives in this object. Each stage may
/// come on another logical channel. Failures are thrown as Error.
class RspSession {
 public:
  /// The two certificates have these names.
  struct Parties {
    std::string server;
    std::string eid;
  };

  /// Begins anew, and lets the card and the server prove themselves to each other (3.1.2).
  Parties authenticate(IsdrClient& isdr);

  /// Whether `bind` may follow.
  bool is_authenticated() const { return !card_proof_.empty(); }

  /// Gives the segments of a package that only this card can open (3.1.3.2). Throws Refused if the
  /// card or the server has left the session.
  std::vector<Bytes> bind(IsdrClient& isdr, const Bytes& package, const Metadata& metadata);

  /// Sends the segments, and takes the card's result to the server (3.1.3.3).
  void install(IsdrClient& isdr, const std::vector<Bytes>& segments,
               const std::function<bool()>& is_called_off);

  /// Ends the card's session, if it still has one.
  void cancel(IsdrClient& isdr);

  /// Ends the server's side alone. The card ends its own at its next challenge or reset.
  void forget();

 private:
  std::optional<Smdp> smdp_;
  std::string matching_id_;
  Bytes transaction_id_;
  Bytes card_proof_;  // This is the answer to AuthenticateServer, until the server has used it.
};

}  // namespace softcard::euicc::server
