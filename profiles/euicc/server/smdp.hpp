#pragma once

#include <chrono>
#include <functional>
#include <list>
#include <map>

#include "profiles/euicc/server/es9plus.hpp"
#include "profiles/euicc/server/offer.hpp"
#include "profiles/euicc/server/verified_card.hpp"

namespace softcard::euicc::server {

/// An SM-DP+ under the test CI, without a transport. Any number of cards may download an offer, and
/// as often as they like. One thread may use it at a time.
class Smdp {
 public:
  using Time = std::chrono::steady_clock::time_point;

  static constexpr std::size_t most_offers = 1024;

  /// Beyond these, the oldest is forgotten. A delivery is kept for the card's result to be checked.
  static constexpr std::size_t most_transactions = 256;
  static constexpr std::size_t most_deliveries = 4096;

  static constexpr std::chrono::minutes time_for_transaction{10};
  static constexpr unsigned tries_for_confirmation_code = 3;

  struct Options {
    std::vector<std::string> addresses;  // An LPA may call it by any of these.
    std::function<void(const Event&)> listener = [](const Event&) {};
    std::function<Time()> clock = std::chrono::steady_clock::now;
  };

  explicit Smdp(Options options) : options_(std::move(options)) {}

  /// Throws UsageError.
  OfferId add(Offer offer);
  void withdraw(OfferId id) { orders_.erase(id); }

  /// Whether an offer has this ICCID.
  bool offers(ByteView iccid) const;

  // These are the functions of ES9+. Each throws Refused, and tells the listener of that too.
  InitiateAuthenticationResponse initiate_authentication(
      const InitiateAuthenticationRequest& request);
  AuthenticateClientResponse authenticate_client(ByteView transaction_id, ByteView card_answer);
  Bytes get_bound_profile_package(ByteView transaction_id, ByteView card_answer);
  void cancel_session(ByteView transaction_id, ByteView card_answer);
  void handle_notification(ByteView pending_notification);

  /// Checks the card's proof as `authenticate_client` does, but looks for no offer, and leaves the
  /// transaction as it is. Throws Refused or der::Malformed.
  VerifiedCard verify_client(ByteView transaction_id, ByteView card_answer);

 private:
  struct Order {
    Offer offer;
    unsigned wrong_codes = 0;
  };

  /// The function that a transaction waits for. In any stage it can be cancelled.
  enum class Awaits { authenticate_client, get_bound_profile_package, nothing };

  struct Transaction {
    Bytes id;
    Time start;
    std::string address;
    Bytes challenge;
    Awaits awaits = Awaits::authenticate_client;
    std::optional<VerifiedCard> card;
    Event about;  // This has all that is known of the card and the offer.
    Bytes smdp_signature2;
    bool has_failed = false;
  };
  using Transactions = std::list<Transaction>;

  /// Runs a function, which notes in its argument what the request turns out to be about.
  void tell_if_refused(const std::function<void(Event& about)>& function) const;
  void tell(Event about, Event::Kind kind, std::string reason = "") const;

  void check_address(const std::string& address) const;
  Transactions::iterator open_transaction(ByteView id);
  Transactions::iterator take_turn(ByteView id, Awaits function, Event& about);
  Order& order_of(const Transaction& transaction);
  OfferId offer_for(const std::string& matching_id) const;
  static VerifiedCard proven_card(const Transaction& transaction, const der::Element& answer);
  static void check_confirmation_code(Order& order, const der::Element& euicc_signed2);

  void take_result(const der::Element& result, Event& about);
  void take_other_notification(const der::Element& notification, Event& about) const;
  std::optional<OfferId> offer_behind(const Event& notification) const;

  const Options options_;
  OfferId last_id_ = 0;
  std::map<OfferId, Order> orders_;

  // The newest comes first in both.
  Transactions open_;
  Transactions delivered_;
};

}  // namespace softcard::euicc::server
