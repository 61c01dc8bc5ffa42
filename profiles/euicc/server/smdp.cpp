// The offers and the transactions that an SM-DP+ keeps.
#include "profiles/euicc/server/smdp.hpp"

#include <fmt/format.h>

#include "card-core/text/values.hpp"

namespace softcard::euicc::server {

OfferId Smdp::add(Offer offer) {
  check_offer(offer);
  if (orders_.size() == most_offers)
    throw UsageError(fmt::format("at most {} profiles can be offered at a time", most_offers));
  for (const auto& [id, order] : orders_) {
    if (order.offer.matching_id == offer.matching_id)
      throw UsageError(fmt::format("two profiles have the matching id '{}'", offer.matching_id));
  }
  orders_[++last_id_] = {.offer = std::move(offer)};
  return last_id_;
}

bool Smdp::offers(ByteView iccid) const {
  return std::ranges::any_of(orders_, [iccid](const auto& entry) {
    return std::ranges::equal(entry.second.offer.metadata.iccid, iccid);
  });
}

void Smdp::tell_if_refused(const std::function<void(Event& about)>& function) const {
  Event about;
  try {
    function(about);
  } catch (const der::Malformed& fault) {
    const std::string reason = std::string("the card's message is malformed: ") + fault.what();
    tell(about, Event::Kind::refused, reason);
    throw Refused(status::invalid_request, reason);
  } catch (const Refused& refusal) {
    tell(about, Event::Kind::refused, refusal.what());
    throw;
  }
}

void Smdp::tell(Event about, Event::Kind kind, std::string reason) const {
  about.kind = kind;
  about.reason = std::move(reason);
  options_.listener(about);
}

void Smdp::check_address(const std::string& address) const {
  const auto is_it = [&address](const std::string& own) { return is_word(address, own); };
  if (std::ranges::none_of(options_.addresses, is_it))
    throw Refused(status::invalid_address, "this server's address is " + options_.addresses.at(0));
}

Smdp::Transactions::iterator Smdp::open_transaction(ByteView id) {
  const Time now = options_.clock();
  open_.remove_if([now](const Transaction& old) { return now - old.start > time_for_transaction; });
  const auto found = std::ranges::find(open_, to_bytes(id), &Transaction::id);
  if (found == open_.end())
    throw Refused(status::unknown_transaction, "the transaction is unknown, or over");
  return found;
}

// Each function has one try in a transaction, so a message cannot be played again.
Smdp::Transactions::iterator Smdp::take_turn(ByteView id, Awaits function, Event& about) {
  const auto transaction = open_transaction(id);
  about = transaction->about;
  if (transaction->awaits != function)
    throw Refused(status::unknown_transaction, "the transaction does not wait for this function");
  transaction->awaits = Awaits::nothing;
  return transaction;
}

Smdp::Order& Smdp::order_of(const Transaction& transaction) {
  const auto found = orders_.find(transaction.about.offer.value_or(0));
  if (found == orders_.end())
    throw Refused(status::matching_id_refused, "the profile is no longer offered");
  return found->second;
}

OfferId Smdp::offer_for(const std::string& matching_id) const {
  for (const auto& [id, order] : orders_) {
    if (order.offer.matching_id == matching_id) return id;
  }
  throw Refused(status::matching_id_refused, matching_id.empty()
                                                 ? "no profile is offered without a matching id"
                                                 : "no profile is offered under this matching id");
}

}  // namespace softcard::euicc::server
